"""Rebuild the bundled `en` model: python recipes/en.py CORPORA

Needs WordNet (Debian: apt-get install wordnet-base).
Writes models/en; install the package again to use it.
"""

import argparse
import tempfile
from pathlib import Path

from bundle import MODELS, bundle
from wordnet import FOLDER, write_dictionary

from kotowari._cli.console import progress
from kotowari._training import Recipe

SOURCES = ("en-ewt", "en-gum")
ABOUT = {
    "language": "en",
    "licence": "CC BY-SA 4.0",
    "credits": [
        "en-ewt: Stanford University and its UD contributors; CC BY-SA 4.0",
        "en-gum: Amir Zeldes and students of Georgetown University; CC BY 4.0, texts BY or BY-SA",
        "WordNet 3.0: Princeton University; the WordNet licence",
    ],
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path, help="the folder with en-ewt and en-gum")
    parser.add_argument("--wordnet", type=Path, default=FOLDER)
    parser.add_argument("-o", "--output", type=Path, default=MODELS / "en")
    arguments = parser.parse_args()
    train, dev = (
        [arguments.corpora / source / f"{split}.conllu.gz" for source in SOURCES]
        for split in ("train", "dev")
    )
    with tempfile.TemporaryDirectory() as folder, progress() as bar:
        dictionary, model = Path(folder, "wordnet.csv"), Path(folder, "model")
        write_dictionary(dictionary, universal=True, folder=arguments.wordnet)
        Recipe([*train], dev=[*dev], dictionaries=[dictionary], about=ABOUT).run(model, bar)
        bundle(model, arguments.output)


if __name__ == "__main__":
    main()

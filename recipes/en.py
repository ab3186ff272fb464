"""Rebuild the bundled `en` model: python recipes/en.py CORPORA

Needs the `neural` extra, and WordNet (Debian: apt-get install wordnet-base).
Writes models/en; install the package again to use it.
"""

import argparse
import lzma
from pathlib import Path

from bundle import MODELS, bundle
from compacting import round_costs
from contractions import RULES
from wordnet import FOLDER, write_dictionary

from kotowari._cli.console import progress
from kotowari._formats.corpus import merge_corpora, read_corpus
from kotowari._morphology.training import train_morphology
from kotowari._progress import Progress
from kotowari._store.arrays import prefixed
from kotowari._store.model_file import ModelFile, write_model
from kotowari._store.strings import pack_strings
from kotowari._training import Recipe

SOURCES = ("en-ewt", "en-gum")
ABOUT = {
    "language": "en",
    "licence": "CC BY-SA 4.0",
    "credits": [
        "en-ewt: Stanford University and its UD contributors; CC BY-SA 4.0",
        "en-gum: Amir Zeldes and students of Georgetown University; CC BY 4.0, texts BY or BY-SA",
        "en-ewt-entities: the Universal NER project; CC BY-SA 4.0",
        "en-raw: Wikipedia, the Open American National Corpus and the 18F blog; see NOTICE",
        "WordNet 3.0: Princeton University; the WordNet licence",
    ],
}


def add_contractions(path: Path) -> None:
    model = ModelFile(str(path))
    buffers = {name: model.arrays.get(name, "B") for name in model.offsets}
    rules = prefixed("glossary.context_rules", pack_strings(RULES))
    write_model(path, model.description, {**buffers, **rules})


def replace_morphology(path: Path, train: list[Path], bar: Progress) -> None:
    model = ModelFile(str(path))
    kept = (name for name in model.offsets if not name.startswith("morphology."))
    buffers = {name: model.arrays.get(name, "B") for name in kept}
    corpus = merge_corpora([read_corpus(each) for each in train], train)
    settings, morphology = train_morphology(corpus, model.description["options"]["seed"], bar)
    model.description["settings"] |= settings
    write_model(path, model.description, {**buffers, **morphology})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path, help="the folder with en-ewt, en-gum and en-raw")
    parser.add_argument("--wordnet", type=Path, default=FOLDER)
    parser.add_argument("--cache", type=Path, default="build/en", help="a killed run goes on here")
    parser.add_argument("-o", "--output", type=Path, default=MODELS / "en")
    for part in ("contractions", "morphology"):
        parser.add_argument(
            f"--only-{part}", action="store_true", help="keep all else of the model in --output"
        )
    arguments = parser.parse_args()
    train, dev = (
        [arguments.corpora / source / f"{split}.conllu.gz" for source in SOURCES]
        for split in ("train", "dev")
    )
    arguments.cache.mkdir(parents=True, exist_ok=True)
    with progress() as bar:
        dictionary, model = arguments.cache / "wordnet.csv", arguments.cache / "en.kotowari"
        if arguments.only_contractions or arguments.only_morphology:
            pieces = sorted(arguments.output.glob("*.xz"))
            model.write_bytes(b"".join(lzma.decompress(piece.read_bytes()) for piece in pieces))
        else:
            write_dictionary(dictionary, universal=True, folder=arguments.wordnet)
            recipe = Recipe(
                corpora=[*train, arguments.corpora / "en-ewt-entities/train.iob2.gz"],
                dev=[*dev],
                dictionaries=[dictionary],
                options={"raw": sorted(arguments.corpora.glob("en-raw/*.txt.xz"))},
                neural=True,
                about=ABOUT,
            )
            recipe.run(model, bar)
            round_costs(model)
        if arguments.only_morphology:
            replace_morphology(model, train, bar)
        add_contractions(model)
        bundle(model, arguments.output)


if __name__ == "__main__":
    main()

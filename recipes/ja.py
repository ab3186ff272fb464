"""Rebuild the bundled `ja` model: python recipes/ja.py CORPORA

Needs the JUMAN dictionary in MeCab's form (Debian: apt-get install mecab-jumandic-utf8).
Writes models/ja.kotowari.xz; install the package again to use it.
"""

import argparse
import lzma
import sys
import tempfile
from pathlib import Path

from kotowari import KotowariError
from kotowari._cli.console import progress
from kotowari._store.atomic import replacing
from kotowari._training import Recipe

MODELS = Path(__file__).resolve().parent.parent / "models"
SOURCES = ("ja-kwdlc", "ja-wac")
ABOUT = {
    "language": "ja",
    "licence": "CC BY-SA 4.0",
    "credits": [
        "ja-kwdlc: Kyoto University (Hangyo, Kawahara, Kurohashi); for research, no formal licence",
        "ja-wac: Kyoto University and Wikipedia contributors; CC BY-SA 4.0",
        "JUMAN dictionary: University of Tokyo and Taku Kudo; BSD 3-clause",
    ],
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path, help="the folder that holds ja-kwdlc and ja-wac")
    parser.add_argument("--dict", type=Path, default="/usr/share/mecab/dic/juman")
    parser.add_argument("-o", "--output", type=Path, default=MODELS / "ja.kotowari.xz")
    arguments = parser.parse_args()
    recipe = Recipe(
        corpora=[arguments.corpora / source / "train.knp.gz" for source in SOURCES],
        dev=[arguments.corpora / source / "dev.knp.gz" for source in SOURCES],
        dictionaries=[arguments.dict],
        about=ABOUT,
    )
    with tempfile.TemporaryDirectory() as folder, progress() as bar:
        model = Path(folder, "model")
        recipe.run(model, bar)
        bar.begin("Compressing")
        with replacing(arguments.output) as stream:
            stream.write(lzma.compress(model.read_bytes()))


if __name__ == "__main__":
    try:
        main()
    except KotowariError as error:
        sys.exit(str(error))

"""Rebuild the bundled `ja` model: python recipes/ja.py CORPORA

Needs the JUMAN dictionary in MeCab's form (Debian: apt-get install mecab-jumandic-utf8).
Writes models/ja; install the package again to use it.
"""

import argparse
import sys
import tempfile
from array import array
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import islice
from pathlib import Path

import numpy as np
from bundle import MODELS, bundle

import kotowari
from kotowari._adapt.converter_training import train_converter
from kotowari._adapt.raw_text import numbered, sentences_of
from kotowari._cli.console import progress
from kotowari._convert.building import tag_joins
from kotowari._formats.corpus import Corpus, merge_corpora, read_corpus
from kotowari._language.word_type import Numbering, WordType
from kotowari._lexicon.lexicon import Lexicon
from kotowari._progress import Progress
from kotowari._store.model_file import write_model
from kotowari._taggers.job import collector_paused
from kotowari._taggers.vocabulary import word_types
from kotowari._text.decoding import read_batches
from kotowari._training import Recipe

WORKERS = 2
CONVERTER = ("converter.", "language.")
# A third of all the text is about old Kyoto. Every third sentence of it converts dev as well.
THINNING = {"wiki-kyoto.txt.xz": 3}
SOURCES = ("ja-kwdlc", "ja-wac")
ABOUT = {
    "language": "ja",
    "licence": "CC BY-SA 4.0",
    "credits": [
        "ja-kwdlc: Kyoto University (Hangyo, Kawahara, Kurohashi); for research, no formal licence",
        "ja-wac: Kyoto University and Wikipedia contributors; CC BY-SA 4.0",
        "JUMAN dictionary: University of Tokyo and Taku Kudo; BSD 3-clause",
        "ja-raw: 18 sources under CC BY, CC BY-SA and freer terms; see NOTICE",
    ],
}


def split_files(corpora: Path, split: str) -> list[Path]:
    return [corpora / source / f"{split}.knp.gz" for source in SOURCES]


def read_split(corpora: Path, split: str) -> Corpus:
    paths = split_files(corpora, split)
    return merge_corpora([read_corpus(path) for path in paths], paths)


def raw_files(corpora: Path) -> list[Path]:
    files = sorted((corpora / "ja-raw").glob("*.txt.xz"), key=lambda file: -file.stat().st_size)
    if not files:
        sys.exit(f"{corpora / 'ja-raw'}: no .txt.xz file here")
    return files


def analyse_file(analyzer: kotowari.Analyzer, file: Path) -> tuple[list[WordType], array]:
    numbering, stream = Numbering(), array("I")
    sentences = islice(
        sentences_of(analyzer, read_batches(file)), 0, None, THINNING.get(file.name, 1)
    )
    for words in numbered(sentences, numbering, analyzer._tags):
        stream.extend([*words, 0])
    return numbering.types, stream


@collector_paused()
def add_converter(base: Path, corpora: Path, raw: list[Path], output: Path, bar: Progress) -> None:
    """Write `base` again with a converter, from the corpora and its own analysis of `raw`."""
    analyzer = kotowari.load(base)
    tag_ids = {tag.fields: at for at, tag in enumerate(analyzer._tags)}
    train, numbering, tagged = read_split(corpora, "train"), Numbering(), array("I")
    for sentence in train.sentences:
        if not sentence.is_aside:
            tagged.extend([*map(numbering.id_of, word_types(sentence, tag_ids)), 0])
    bar.begin("Analysing raw text")
    with ProcessPoolExecutor(WORKERS) as pool:
        streams = [
            np.array([*map(numbering.id_of, types)], np.uint32)[np.array(stream)]
            for types, stream in pool.map(partial(analyse_file, analyzer), raw)
        ]
    arrays, about = analyzer._file.arrays, analyzer._file.description
    settings, buffers = train_converter(
        Lexicon(arrays.section("lexicon"), analyzer._tags),
        numbering.types,
        np.array(tagged),
        np.concatenate(streams),
        tag_joins(train, tag_ids),
        bar,
    )
    buffers = {**arrays.verified(), **buffers}
    description = {
        **about,
        **ABOUT,
        "settings": {**about["settings"], "converter": settings},
        "raw_text": [file.name for file in raw],
    }
    write_model(output, description, buffers)


def keep_converter(base: Path, donor: Path, output: Path) -> None:
    """Write `base` again with the converter of `donor`, which must have the same tags."""
    ours, theirs = (kotowari.load(path)._file for path in (base, donor))
    if ours.description["tags"] != theirs.description["tags"]:
        sys.exit(f"{donor}: its tags differ, so its converter cannot be kept")
    kept = {k: v for k, v in theirs.arrays.verified().items() if k.startswith(CONVERTER)}
    settings = {
        **ours.description["settings"],
        "converter": theirs.description["settings"]["converter"],
    }
    about = {**ours.description, "settings": settings, "raw_text": theirs.description["raw_text"]}
    write_model(output, about, {**ours.arrays.verified(), **kept})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path, help="the folder with ja-kwdlc, ja-wac and ja-raw")
    parser.add_argument("--dict", type=Path, default="/usr/share/mecab/dic/juman")
    parser.add_argument("--base", type=Path, help="keep this model's analyser; rebuild the rest")
    parser.add_argument("--converter", type=Path, help="keep this model's converter")
    parser.add_argument("-o", "--output", type=Path, default=MODELS / "ja")
    arguments = parser.parse_args()
    corpora = arguments.corpora
    raw = raw_files(corpora)
    with tempfile.TemporaryDirectory() as folder, progress() as bar:
        base, model = arguments.base or Path(folder, "base"), Path(folder, "model")
        if not arguments.base:
            train, dev = ([*split_files(corpora, split)] for split in ("train", "dev"))
            options = {"raw": raw, "fast": "too"}
            Recipe(train, "linear", dev, [arguments.dict], options, about=ABOUT).run(base, bar)
        if arguments.converter:
            keep_converter(base, arguments.converter, model)
        else:
            add_converter(base, corpora, raw, model, bar)
        bar.begin("Compressing")
        bundle(model, arguments.output)


if __name__ == "__main__":
    try:
        main()
    except kotowari.KotowariError as error:
        sys.exit(str(error))

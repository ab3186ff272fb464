"""Rebuild the bundled `ja` model: python recipes/ja.py CORPORA

Needs the JUMAN dictionary in MeCab's form (Debian: apt-get install mecab-jumandic-utf8),
the `neural` extra, and all that ja_reader.py needs.
Writes models/ja; install the package again to use it.
"""

import argparse
import sys
import tempfile
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path

from bundle import MODELS, bundle
from compacting import round_costs
from everyday.connections import forbid_connections
from everyday.job import with_everyday_text
from everyday.peers import without_held_out
from ja_converter import add_converter
from ja_normalizer import add_normalizer
from ja_reader import add_reader
from ja_types import add_type_classifier
from word_list.merging import merged_words

import kotowari
from kotowari._adapt.gazetteer import build_gazetteer
from kotowari._analyzer import components_of
from kotowari._cli.console import progress
from kotowari._formats.corpus import Corpus, merge_corpora, read_corpus
from kotowari._parsers.graph.training import Schedule
from kotowari._parsers.training import StoredEncoder
from kotowari._progress import Progress
from kotowari._readings.training.listed_words import ListedWord
from kotowari._store.model_file import write_model
from kotowari._training import Recipe

# The components that are added to the analyser, in order, with the sections of their arrays.
ARRAYS = {
    "reader": ("reader.",),
    "normalizer": ("normalizer.",),
    "types": ("unknown.types.",),
    "converter": ("converter.", "language."),
}
NUMBER_TAGS = ("types", "converter")  # these go only with the same tags
EPOCHS = 12  # of the tagger and of the encoder
SCHEDULE = Schedule(pretraining=5)
TAUGHT_SCHEDULE = Schedule(pretraining=16)  # better labels are worth more passes
# Few people type it, and it leaves adaptation_experiment.py a domain that the converter never saw.
UNSEEN_DOMAIN = "laws.txt.xz"
SOURCES = ("ja-kwdlc", "ja-wac")
ABOUT = {
    "language": "ja",
    "licence": "CC BY-SA 4.0",
    "credits": [
        "ja-kwdlc: Kyoto University (Hangyo, Kawahara, Kurohashi); for research, no formal licence",
        "ja-wac: Kyoto University and Wikipedia contributors; CC BY-SA 4.0",
        "JUMAN dictionary: University of Tokyo and Taku Kudo; BSD 3-clause",
        "word list: SudachiDict, Mozc, UniDic, Open JTalk, EDRDG and Japan Post; see NOTICE",
        "ja-raw: 18 sources under CC BY, CC BY-SA and freer terms; see NOTICE",
    ],
}


def split_files(corpora: Path, split: str) -> list[Path]:
    return [corpora / source / f"{split}.knp.gz" for source in SOURCES]


def read_split(corpora: Path, split: str) -> Corpus:
    paths = split_files(corpora, split)
    return merge_corpora([read_corpus(path) for path in paths], paths)


def raw_files(corpora: Path, folder: str = "ja-raw") -> list[Path]:
    files = sorted((corpora / folder).glob("*.txt.xz"), key=lambda file: -file.stat().st_size)
    if not files:
        sys.exit(f"{corpora / folder}: no .txt.xz file here")
    return files


def converter_files(corpora: Path) -> list[Path]:
    files = [*raw_files(corpora), *raw_files(corpora, "ja-raw-more")]
    return [file for file in files if file.name != UNSEEN_DOMAIN]


def corpus_splits(corpora: Path) -> dict[str, Corpus]:
    return {split: read_split(corpora, split) for split in ("train", "dev")}


def encoder_of(model: Path | None) -> StoredEncoder | None:
    if model is None:
        return None
    file = components_of(kotowari.load(model)).file
    return file.description["settings"]["parser"], file.arrays.section("encoder").verified()


def train_analyser(
    arguments: argparse.Namespace, words: list[ListedWord], output: Path, bar: Progress
) -> None:
    corpora, kept = arguments.corpora, arguments.cache
    raw = [without_held_out(corpora, path, kept) for path in raw_files(corpora)]
    recipe = Recipe(
        corpora=[*split_files(corpora, "train")],
        dev=[*split_files(corpora, "dev")],
        dictionaries=[arguments.dict],
        options={"raw": raw, "fast": "too", "epochs": EPOCHS},
        neural=True,
        schedule=TAUGHT_SCHEDULE if arguments.teacher else SCHEDULE,
        encoder_raw=[*raw_files(corpora, "ja-raw-more")],
        kept_encoder=encoder_of(arguments.encoder),
        teacher=encoder_of(arguments.teacher),
        about=ABOUT,
        extend=partial(with_everyday_text, listed=words, corpora=corpora, cache=kept),
    )
    recipe.run(output, bar)
    forbid_connections(output, read_split(corpora, "train").sentences)
    round_costs(output)


def keep(component: str, donor: Path, base: Path, output: Path) -> None:
    """Write `base` again with a component of `donor`."""
    ours, theirs = (components_of(kotowari.load(path)).file for path in (base, donor))
    if component in NUMBER_TAGS and ours.description["tags"] != theirs.description["tags"]:
        sys.exit(f"{donor}: its tags differ, so its {component} cannot be kept")
    sections = ARRAYS[component]
    own = {k: v for k, v in ours.arrays.verified().items() if not k.startswith(sections)}
    kept = {k: v for k, v in theirs.arrays.verified().items() if k.startswith(sections)}
    about = {**ours.description, **ABOUT, "settings": dict(ours.description["settings"])}
    if component in theirs.description["settings"]:
        about["settings"][component] = theirs.description["settings"][component]
    if component == "converter":
        about["raw_text"] = theirs.description["raw_text"]
    write_model(output, about, {**own, **kept})


def trainers(
    arguments: argparse.Namespace, words: Callable[[], list[ListedWord]], bar: Progress
) -> dict[str, Callable[[Path, Path], None]]:
    """For each component, what writes a model again with it."""
    corpora = arguments.corpora
    return {
        "reader": lambda base, out: add_reader(base, words(), corpora, arguments.cache, out, bar),
        "normalizer": lambda base, out: add_normalizer(base, corpora, arguments.dict, out, bar),
        "types": lambda base, out: add_type_classifier(
            base, build_gazetteer(words()), raw_files(corpora), out
        ),
        "converter": lambda base, out: add_converter(
            base, corpora, corpus_splits(corpora), converter_files(corpora), words(), out, bar
        ),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path, help="the folder with ja-kwdlc, ja-wac and ja-raw")
    parser.add_argument("--dict", type=Path, default="/usr/share/mecab/dic/juman")
    parser.add_argument("--base", type=Path, help="keep this model's analyser; rebuild the rest")
    for component in ("encoder", *ARRAYS):
        parser.add_argument(f"--{component}", type=Path, help=f"keep this model's {component}")
    parser.add_argument("--teacher", type=Path, help="its encoder labels raw text for the new one")
    parser.add_argument("--cache", type=Path, default="build/ja", help="of what peers say of text")
    parser.add_argument("-o", "--output", type=Path, default=MODELS / "ja")
    arguments = parser.parse_args()
    words = cache(partial(merged_words, arguments.corpora))
    arguments.cache.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as folder, progress() as bar:
        model = arguments.base or arguments.cache / "analyser"  # its checkpoint outlives the run
        if not arguments.base:
            train_analyser(arguments, words(), model, bar)
        for component, add in trainers(arguments, words, bar).items():
            base, model = model, Path(folder, component)
            if donor := getattr(arguments, component):
                keep(component, donor, base, model)
            else:
                add(base, model)
        bar.begin("Compressing")
        bundle(model, arguments.output)


if __name__ == "__main__":
    try:
        main()
    except kotowari.KotowariError as error:
        sys.exit(str(error))

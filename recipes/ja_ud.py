"""Rebuild the bundled `ja-ud` model: python recipes/ja_ud.py CORPORA

Needs the `recipes` and `neural` extras. Writes models/ja-ud; install the package again to use it.
"""

import argparse
import sys
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path

from bundle import MODELS, bundle
from compacting import round_costs
from everyday.job import interleaved
from everyday.peers import word_counts
from ja import raw_files
from short_units.labelling import Labeller
from short_units.lexicon import Conventions, dictionary, unidic_words

import kotowari
from kotowari._cli.console import progress
from kotowari._corpus.job import TrainingJob, shuffled_lines
from kotowari._formats.corpus import Corpus
from kotowari._methods.linear.tagger import load_tagger
from kotowari._methods.linear.training import train
from kotowari._parsers.graph.training import Schedule
from kotowari._store.arrays import Arrays
from kotowari._store.model_file import ModelFile, write_model
from kotowari._training import Recipe

LABELLED_SENTENCES = 30_000
FIRST_EPOCHS = 4
SCHEDULE = Schedule(epochs=20, pretraining=10)  # its treebank is small
ABOUT = {
    "language": "ja",
    "licence": "CC BY-SA 4.0",
    "credits": [
        "ja-gsd: UD Japanese GSD, by its UD contributors and Megagon Labs; CC BY-SA 4.0",
        "UniDic 2.1.2: The UniDic Consortium; BSD 3-clause",
        "ja-raw: 18 sources under CC BY, CC BY-SA and freer terms; see NOTICE",
    ],
}


def with_unidic(job: TrainingJob, corpora: Path, cache: Path) -> TrainingJob:
    """With UniDic's words, and with raw text as UniDic and Sudachi both analyse it."""
    job.progress.begin("Reading UniDic")
    gold, words = job.corpus.sentences, list(unidic_words())
    conventions = Conventions(gold, words)
    job = replace(job, dictionary=dictionary(words, conventions, word_counts(corpora, cache)))
    first = train(replace(job, options={"epochs": FIRST_EPOCHS}))
    tagger = load_tagger(Arrays(first.buffers), first.tags, first.settings, False)
    job.progress.begin("Labelling raw text")
    lines = shuffled_lines(raw_files(corpora), job.seed)
    labelled = Labeller(tagger, gold, conventions).sentences(lines)
    sentences = interleaved(gold, list(islice(labelled, LABELLED_SENTENCES)))
    return replace(job, corpus=Corpus(job.corpus.scheme, sentences))


def borrow_from_ja(model: Path) -> None:
    file = ModelFile(str(model))
    file.description["settings"]["borrows_from"] = "ja"
    write_model(model, file.description, file.arrays.verified())


def recipe_of(corpora: Path, cache: Path) -> Recipe:
    return Recipe(
        corpora=[corpora / "ja-gsd-entities/train.conllu.gz"],
        dev=[corpora / "ja-gsd-entities/dev.conllu.gz"],
        neural=True,
        schedule=SCHEDULE,
        encoder_raw=[*raw_files(corpora)],
        about=ABOUT,
        extend=partial(with_unidic, corpora=corpora, cache=cache),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path, help="the folder with ja-gsd-entities and ja-raw")
    parser.add_argument("--cache", type=Path, default="build/ja", help="a killed run goes on here")
    parser.add_argument("-o", "--output", type=Path, default=MODELS / "ja-ud")
    arguments = parser.parse_args()
    arguments.cache.mkdir(parents=True, exist_ok=True)
    model = arguments.cache / "ja-ud.kotowari"
    with progress() as bar:
        recipe_of(arguments.corpora, arguments.cache).run(model, bar)
        round_costs(model)
        borrow_from_ja(model)
        bar.begin("Compressing")
        bundle(model, arguments.output)


if __name__ == "__main__":
    try:
        main()
    except kotowari.KotowariError as error:
        sys.exit(str(error))

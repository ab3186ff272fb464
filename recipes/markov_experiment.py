"""Repeat Mori and Nagao's table: python recipes/markov_experiment.py CORPORA [--corpus en-brown]

Needs WordNet (Debian: apt-get install wordnet-base). Prints Markdown.
"""

import argparse
import csv
import tempfile
from pathlib import Path

from wordnet import write_dictionary

import kotowari
from kotowari._analyzer import components_of
from kotowari._evaluate.tagging import Tagging, score_tagging
from kotowari._formats.corpus import read_corpus
from kotowari._methods.markov.counts import MODELS
from kotowari._methods.markov.weights import PUBLISHED

TAG_COLUMN = 4  # of a MeCab dictionary
PENN_TO_BROWN = {"NNP": "np", "VBP": "vb", "JJS": "jjt", "RBS": "rbt"}
MOST_TRAINING_SENTENCES = 10_000  # to score, which is enough for two decimal places


def to_brown_tags(path: Path) -> None:
    rows = list(csv.reader(path.read_text(encoding="utf-8").splitlines()))
    for row in rows:
        row[TAG_COLUMN] = PENN_TO_BROWN.get(row[TAG_COLUMN], row[TAG_COLUMN].lower())
    path.write_text("".join(",".join(row) + "\n" for row in rows), encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("--corpus", default="en-wsj-sample")
    arguments = parser.parse_args()
    train_path, test_path = (
        next((arguments.corpora / arguments.corpus).glob(f"{split}.*"))
        for split in ("train", "test")
    )
    train, test = read_corpus(train_path), read_corpus(test_path)
    train.sentences = train.sentences[:: len(train.sentences) // MOST_TRAINING_SENTENCES + 1]
    print("| model | train accuracy | test accuracy | test acceptance |\n| --- | --: | --: | --: |")
    with tempfile.TemporaryDirectory() as folder:
        dictionary = Path(folder, "wordnet.csv")
        write_dictionary(dictionary)
        if arguments.corpus == "en-brown":
            to_brown_tags(dictionary)
        bare, helped = {"guesser": False}, {"dictionaries": dictionary}
        rows = {
            **{name: {"weights": f"{name}=1", **bare} for name in MODELS},
            "sum": {"weights": PUBLISHED, **bare},
            "PPP with dictionary and guesser": {"weights": "PPP=1", **helped},
            "sum with dictionary and guesser": {"weights": PUBLISHED, **helped},
            "the same, weights by EM": {"weights": "em", **helped},
        }
        for name, options in rows.items():
            model = kotowari.train(train_path, Path(folder, "model"), method="markov", **options)
            components = components_of(model)
            seen, new = (
                score_tagging(components, Tagging.of(components, each)) for each in (train, test)
            )
            cells = (seen["all"], new["all"], new["acceptance"])
            print(
                f"| {name} | {' | '.join('-' if c is None else f'{c:.2f}' for c in cells)} |",
                flush=True,
            )
        fitted = components.settings["weights"]
        print(f"\nBaseline {new['baseline']}; weights by EM {fitted}")


if __name__ == "__main__":
    main()

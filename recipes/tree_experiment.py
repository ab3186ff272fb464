"""Repeat the tables of Kashioka, Black and Eubank: python recipes/tree_experiment.py CORPORA

Prints Markdown. The corpora's own splits keep documents apart; the split by sentence deals the same
sentences out again. Ends with a learning curve.
"""

import argparse
import random
import tempfile
import time
from math import exp
from pathlib import Path

import kotowari
from kotowari._analyzer import components_of
from kotowari._evaluate.tagging import Tagging, score_tagging
from kotowari._formats.corpus import Corpus, read_corpus
from kotowari._formats.juman import write_juman
from kotowari._formats.sentence import Sentence
from kotowari._formats.slash import write_slash

COLUMNS = ("all", "KW", "KT", "UT", "UW", "baseline")
CORPORA = ("en-wsj-sample", "en-brown", "ja-kwdlc")


def row(name: str, train: list[Sentence], test: Corpus, **options: object) -> None:
    with tempfile.TemporaryDirectory() as folder:
        write = write_juman if test.scheme == "juman" else write_slash
        Path(folder, "train").write_text("".join(map(write, train)), encoding="utf-8")
        began = time.perf_counter()
        model = kotowari.train(Path(folder, "train"), Path(folder, "m"), method="tree", **options)
        seconds = time.perf_counter() - began
        components = components_of(model)
        scores = score_tagging(components, Tagging.of(components, test))
        docs = [model.tag(word.surface for _, _, word in s.spans()) for s in test.sentences]
        perplexity = exp(-sum(doc.score for doc in docs) / sum(map(len, docs)))
    cells = " | ".join(f"{scores[column]:.2f}" for column in COLUMNS)
    print(
        f"| {name} | {len(components.tags)} | {cells} | {perplexity:.2f} | {seconds:.0f} |",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("--corpus", action="append", choices=CORPORA)
    arguments = parser.parse_args()
    print(f"| run | tags | {' | '.join(COLUMNS)} | perplexity | seconds |\n| --- |{' --: |' * 9}")
    for name in arguments.corpus or CORPORA:
        folder = arguments.corpora / name
        train, test = (read_corpus(next(folder.glob(f"{split}.*"))) for split in ("train", "test"))
        row(name, train.sentences, test)
        if name == "ja-kwdlc":
            continue
        row(f"{name}, no usual tags", train.sentences, test, usual_tags=False)
        dealt, size = train.sentences + test.sentences, len(test.sentences)
        random.Random(0).shuffle(dealt)
        row(f"{name}, split by sentence", dealt[size:], Corpus(test.scheme, dealt[:size]))
        for divisor in (4, 16):
            row(f"{name}, 1/{divisor}", train.sentences[::divisor], test)


if __name__ == "__main__":
    main()

"""Repeat the tables of Nakagawa and Matsumoto: python recipes/unknown_experiment.py CORPORA

Prints Markdown. Where a corpus has no unlabelled part, the words of its dev split stand in.
"""

import argparse
import tempfile
from pathlib import Path

import kotowari
from kotowari._analyzer import components_of
from kotowari._evaluate.unknown import score_unknown
from kotowari._formats.corpus import read_corpus
from kotowari._text.decoding import read_lines

CORPORA = ("zh-pfr", "ja-kwdlc", "en-brown")


def unlabeled_words(folder: Path) -> list[list[str]]:
    if (folder / "unlabeled.txt.gz").exists():
        return [line.split() for line in read_lines(folder / "unlabeled.txt.gz")]
    dev = read_corpus(next(folder.glob("dev.*")))
    return [[word.surface for *_, word in sentence.spans()] for sentence in dev.sentences]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("--corpus", action="append", choices=CORPORA)
    arguments = parser.parse_args()
    print("| corpus | tokens | local | text | decoder | mean | deviation | p | gains and losses |")
    for name in arguments.corpus or CORPORA:
        folder = arguments.corpora / name
        train, test = (next(folder.glob(f"{split}.*")) for split in ("train", "test"))
        with tempfile.TemporaryDirectory() as scratch:
            # The tagger only tags the neighbours in the unlabelled text, so a quick one will do.
            model = kotowari.train(train, Path(scratch, "m"), method="ngram", classes=50)
            scores = score_unknown(
                components_of(model), read_corpus(test), map(model.tag, unlabeled_words(folder))
            )
        for text in ("global", "with_unlabeled"):
            for decoder, row in scores[text].items():
                changes = ", ".join(f"{tag} {change}" for tag, change in row["by_tag"].items())
                cells = [
                    scores["tokens"],
                    scores["local"],
                    text,
                    decoder,
                    row["mean"],
                    row["deviation"],
                ]
                print("", name, *cells, row["p"], changes, "", sep=" | ", flush=True)


if __name__ == "__main__":
    main()

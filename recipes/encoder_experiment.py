"""What does raw text bring the encoder? python recipes/encoder_experiment.py CORPORA

Trains on a share of EWT three times: alone, with word vectors, and with pre-training too. Prints
the scores on its test split, from raw lines.
"""

import argparse
import tempfile
from pathlib import Path

import kotowari
from kotowari._analyzer import components_of
from kotowari._cli.console import progress
from kotowari._evaluate.report import report
from kotowari._formats.conllu import write_conllu
from kotowari._formats.corpus import read_corpus
from kotowari._parsers.graph.training import Schedule
from kotowari._training import Recipe

MEASURES = ("uas", "las")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("--thinning", type=int, default=10, help="use one sentence in so many")
    arguments = parser.parse_args()
    train, test = (
        read_corpus(arguments.corpora / f"en-ewt/{split}.conllu.gz") for split in ("train", "test")
    )
    raw = sorted(arguments.corpora.glob("en-raw/*.txt.xz"))
    runs = {
        "none": ([], Schedule()),
        "word vectors": (raw, Schedule(pretraining=0)),
        "and pre-training": (raw, Schedule()),
    }
    with tempfile.TemporaryDirectory() as folder, progress() as bar:
        corpus = Path(folder, "train.conllu")
        share = train.sentences[:: arguments.thinning]
        corpus.write_text("".join(map(write_conllu, share)), "utf-8")
        for name, (files, schedule) in runs.items():
            model = Path(folder, name)
            Recipe([corpus], options={"raw": files}, neural=True, schedule=schedule).run(model, bar)
            scores = report(components_of(kotowari.load(model)), test)
            print(f"{name:<18}", *(f"{each} {scores[each]:.2f}" for each in MEASURES), flush=True)


if __name__ == "__main__":
    main()

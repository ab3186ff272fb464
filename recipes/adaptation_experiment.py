"""Does `adapt` help in a field that the model has never seen?

    python recipes/adaptation_experiment.py CORPORA [--source ict-white-paper]

Rebuilds ja's converter without one source of ja-raw, adapts it on the first nine tenths of that
source, and converts the last tenth. The readings of that tenth are model-labelled, by `ja`.
"""

import argparse
import tempfile
from pathlib import Path

from ja import add_converter, raw_files

import kotowari
from kotowari._cli.console import progress
from kotowari._evaluate.language import best_text, common_length, conversion_pairs, score_conversion
from kotowari._formats.corpus import Corpus, read_corpus
from kotowari._formats.sentence import sentence_of
from kotowari._text.decoding import read_lines

MOST_SENTENCES = 3000


def wrong_characters(analyzer: kotowari.Analyzer, pairs: list[tuple[str, str]]) -> int:
    """Characters missed or added, by the longest common subsequence."""
    results = ((text, analyzer.convert(kana)[0].text) for kana, text in pairs)
    return sum(len(a) + len(b) - 2 * common_length(a, b) for a, b in results)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("--source", default="ict-white-paper")
    arguments = parser.parse_args()
    source = arguments.corpora / "ja-raw" / f"{arguments.source}.txt.xz"
    lines = list(read_lines(source))
    cut = len(lines) * 9 // 10
    ja = kotowari.load("ja")
    labelled = Corpus("juman", [sentence_of(doc) for doc in ja.pipe(lines[cut:])])
    for sentence in labelled.sentences:
        sentence.words[-1].space_after = False
    field = conversion_pairs(labelled)[:MOST_SENTENCES]
    general = conversion_pairs(read_corpus(arguments.corpora / "ja-kwdlc" / "dev.knp.gz"))
    with tempfile.TemporaryDirectory() as name, progress() as bar:
        folder = Path(name)
        others = [file for file in raw_files(arguments.corpora) if file != source]
        add_converter(Path(ja._file.path), arguments.corpora, others, folder / "before", bar)
        (folder / "text").write_text("\n".join(lines[:cut]), encoding="utf-8")
        models = {"before": kotowari.load(folder / "before")}
        models["after"] = kotowari.adapt(folder / "text", folder / "after", model=models["before"])
        for when, model in models.items():
            print(f"{when}: {wrong_characters(model, field):,} wrong characters in the field")
            for text, pairs in (("field", field), ("KWDLC dev", general)):
                print(f"  {text}: {score_conversion(best_text(model), pairs)}")


if __name__ == "__main__":
    main()

"""Does `adapt` help in a domain that the model has never seen?

    python recipes/adaptation_experiment.py CORPORA

The converter of `ja` did not learn from the laws in ja-raw. This adapts it on their first nine
tenths, and converts the last tenth. The readings of that tenth are model-labelled, by `ja`.
"""

import argparse
import tempfile
from pathlib import Path

from ja import UNSEEN_DOMAIN

import kotowari
from kotowari._analyzer import components_of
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
    arguments = parser.parse_args()
    source = arguments.corpora / "ja-raw" / UNSEEN_DOMAIN
    lines = list(read_lines(source))
    cut = len(lines) * 9 // 10
    ja = kotowari.load("ja")
    labelled = Corpus("juman", [sentence_of(doc) for doc in ja.pipe(lines[cut:])])
    for sentence in labelled.sentences:
        sentence.words[-1].space_after = False
    domain = conversion_pairs(labelled)[:MOST_SENTENCES]
    general = conversion_pairs(read_corpus(arguments.corpora / "ja-kwdlc" / "dev.knp.gz"))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "text").write_text("\n".join(lines[:cut]), encoding="utf-8")
        models = {"before": ja, "after": kotowari.adapt(folder / "text", folder / "after")}
        for when, model in models.items():
            print(f"{when}: {wrong_characters(model, domain):,} wrong characters in the domain")
            for text, pairs in (("domain", domain), ("KWDLC dev", general)):
                print(f"  {text}: {score_conversion(best_text(components_of(model)), pairs)}")


if __name__ == "__main__":
    main()

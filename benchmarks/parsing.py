"""The time of `parse` over that of plain analysis: python benchmarks/parsing.py CORPORA

Also the time for each word of one sentence of 1,000 and of 10,000 words.
"""

import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import kotowari
from kotowari._evaluate.analysis import texts_of
from kotowari._formats.corpus import read_corpus

ROUNDS = 7
TESTS = {"ja": "ja-kwdlc/test.knp.gz", "en": "en-ewt/test.conllu.gz"}


def seconds(job: Callable[..., object], inputs: Sequence[object]) -> float:
    began = time.perf_counter()
    for each in inputs:
        job(each)
    return time.perf_counter() - began


def main() -> None:
    for name, file in TESTS.items():
        analyzer, texts = kotowari.load(name), texts_of(read_corpus(Path(sys.argv[1], file)))
        rounds = [(seconds(analyzer, texts), seconds(analyzer.parse, texts)) for _ in range(ROUNDS)]
        plain, parsed = map(min, zip(*rounds, strict=True))
        words = [word for text in texts for word in analyzer.split(text)]
        short, long = (seconds(analyzer.parse, [words[:n]]) / n * 1e6 for n in (1000, 10_000))
        print(
            f"{name}: {len(words) / parsed:,.0f} words a second, {parsed / plain:.2f} times "
            f"the time of analysis; {short:.1f} and {long:.1f} microseconds a word in long ones"
        )


if __name__ == "__main__":
    main()

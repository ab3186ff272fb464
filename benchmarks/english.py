"""Tagging speed and accuracy of `en` beside python-crfsuite, on the gold words of EWT test.

    pip install python-crfsuite
    python benchmarks/english.py CORPORA

The peer is trained here on EWT train with the usual features, and timed with their extraction,
which is Python. Its last row has them extracted beforehand, a bound that no extractor can beat.
"""

import re
import sys
import tempfile
import time
from itertools import chain
from pathlib import Path

import pycrfsuite

import kotowari
from kotowari._formats.corpus import read_corpus

ROUNDS = 5
PEER = "python-crfsuite"
HAS_DIGIT = re.compile(r"\d").search


def features(words: list[str]) -> list[list[str]]:
    lower = ["<s>", "<s>", *(word.lower() for word in words), "</s>", "</s>"]
    return [
        [
            "w-2=" + far_left,
            "w-1=" + left,
            "w0=" + own,
            "w1=" + right,
            "w2=" + far_right,
            "s1=" + own[-1:],
            "s2=" + own[-2:],
            "s3=" + own[-3:],
            "s4=" + own[-4:],
            "p1=" + own[:1],
            "p2=" + own[:2],
            "p3=" + own[:3],
            f"case={word.istitle()}{word.isupper()}",
            "digit=True" if HAS_DIGIT(word) else "digit=False",
            "hyphen=True" if "-" in word else "hyphen=False",
        ]
        for word, far_left, left, own, right, far_right in zip(
            words, lower, lower[1:], lower[2:], lower[3:], lower[4:], strict=False
        )
    ]


def sentences(split: str) -> list[tuple[list[str], list[str]]]:
    corpus = read_corpus(Path(sys.argv[1], "en-ewt", f"{split}.conllu.gz"))
    return [([w.surface for w in s.words], [w.tag.name for w in s.words]) for s in corpus.sentences]


def main() -> None:
    train, test = sentences("train"), sentences("test")
    trainer, peer = pycrfsuite.Trainer(verbose=False), pycrfsuite.Tagger()
    for words, tags in train:
        trainer.append(features(words), tags)
    trainer.set_params({"c1": 0.05, "c2": 0.05, "max_iterations": 60})
    with tempfile.TemporaryDirectory() as folder:
        trainer.train(f"{folder}/model")
        peer.open(f"{folder}/model")
    en = kotowari.load("en")
    extracted = {id(words): pycrfsuite.ItemSequence(features(words)) for words, _ in test}
    jobs = {
        "kotowari en": lambda words: [token.tag for token in en.tag(words)],
        PEER: lambda words: peer.tag(features(words)),
        "its tagger alone": lambda words: peer.tag(extracted[id(words)]),
    }
    gold = [tag for _, tags in test for tag in tags]
    speeds = dict.fromkeys(jobs, 0.0)
    given = {}
    for _ in range(ROUNDS):
        for name, job in jobs.items():
            began = time.process_time()
            given[name] = [job(words) for words, _ in test]
            speeds[name] = max(speeds[name], len(gold) / (time.process_time() - began))
    seen = {word for words, _ in train for word in words}
    is_new = [word not in seen for words, _ in test for word in words]
    for name, speed in speeds.items():
        right = [a == b for a, b in zip(gold, chain(*given[name]), strict=True)]
        unknown = sum(r and new for r, new in zip(right, is_new, strict=True)) / sum(is_new)
        print(
            f"{name:<16}{speed:10,.0f} words a second {speed / speeds[PEER]:5.1f}x  "
            f"xpos {sum(right) / len(right):.2%}  not in EWT train {unknown:.2%}"
        )


if __name__ == "__main__":
    main()

"""Tagging speed and accuracy of `en` beside python-crfsuite, on the gold words of EWT test.

    pip install python-crfsuite
    python benchmarks/english.py CORPORA

The peer is trained here on EWT train with the usual features, and timed with their extraction.
"""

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


def features(words: list[str]) -> list[list[str]]:
    lower = ["<s>", "<s>", *(word.lower() for word in words), "</s>", "</s>"]
    return [
        [
            *(f"w{offset}={lower[at + 2 + offset]}" for offset in range(-2, 3)),
            *(f"s{size}={lower[at + 2][-size:]}" for size in range(1, 5)),
            *(f"p{size}={lower[at + 2][:size]}" for size in range(1, 4)),
            f"case={word.istitle()}{word.isupper()}",
            f"digit={any(map(str.isdigit, word))}",
            f"hyphen={'-' in word}",
        ]
        for at, word in enumerate(words)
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
    jobs = {
        "kotowari en": lambda words: [token.tag for token in en.tag(words)],
        PEER: lambda words: peer.tag(features(words)),
    }
    gold, speeds, given = [tag for _, tags in test for tag in tags], dict.fromkeys(jobs, 0.0), {}
    for _ in range(ROUNDS):
        for name, job in jobs.items():
            began = time.perf_counter()
            given[name] = [job(words) for words, _ in test]
            speeds[name] = max(speeds[name], len(gold) / (time.perf_counter() - began))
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

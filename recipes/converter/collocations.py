"""Pairs of words that belong together, which the raw text may be too small to show."""

from collections.abc import Iterator
from itertools import product
from pathlib import Path

_SOURCE = Path(__file__).with_suffix(".txt")


def listed_pairs() -> Iterator[tuple[str, str]]:
    for line in _SOURCE.read_text("utf-8").splitlines():
        if line and not line.startswith("#"):
            yield from product(*map(str.split, line.split(">")))

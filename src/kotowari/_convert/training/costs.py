"""A dictionary of word costs and connection costs, and how a text is made of some table's words."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

Value = TypeVar("Value")


class Use(Enum):
    """When a word of a CostDictionary becomes an entry of its own."""

    WORD = auto()  # always
    PHRASE = auto()  # if the language model has the words that it is made of
    PIECE = auto()  # never: it is a stem, an ending or a sign


class CostedWord(NamedTuple):
    text: str
    reading: str
    left_id: int
    right_id: int
    cost: int
    use: Use = Use.WORD


@dataclass
class CostDictionary:
    """Its costs are on the converter's scale. Id 0 is BOS and EOS."""

    words: list[CostedWord]
    matrix: NDArray[np.int16]  # by the left id of a word, then the right id of the one before


class PieceTable(Generic[Value]):
    """Words by their text and reading, each with a list of values."""

    def __init__(self, words: Iterable[tuple[str, str, Value]]) -> None:
        by_text: dict[str, dict[str, list[Value]]] = defaultdict(dict)
        for text, reading, value in words:
            by_text[text].setdefault(reading, []).append(value)
        self.by_text = dict(by_text)

    def starts(self, text: str, reading: str) -> Iterator[tuple[str, str, list[Value]]]:
        """For each word that a text starts with: the rest of text and reading, and its values."""
        for end in range(1, len(text) + 1):
            if readings := self.by_text.get(text[:end]):
                if end == len(text):
                    if reading in readings:
                        yield "", "", readings[reading]
                    continue
                for start, values in readings.items():
                    if len(start) < len(reading) and reading.startswith(start):
                        yield text[end:], reading[len(start) :], values

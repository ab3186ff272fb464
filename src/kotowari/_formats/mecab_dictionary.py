"""A whole MeCab dictionary, as its source and its compiled form both give it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class DictionaryRow(NamedTuple):
    surface: str  # for an unknown word, the name of its class of characters
    left_id: int
    right_id: int
    cost: int
    features: str


@dataclass
class MecabDictionary:
    words: list[DictionaryRow]
    unknown: list[DictionaryRow]
    matrix: NDArray[np.int16]  # by the left id of a word, then the right id of the one before
    classes: list[str]
    # By code point. From the lowest bit: 18 for its classes, 8 for the first of them, 4 for the
    # longest unknown word, 1 for whether runs group, and 1 for whether they always compete.
    characters: NDArray[np.uint32]

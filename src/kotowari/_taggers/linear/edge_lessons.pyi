from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from kotowari._learn.classifier_lessons import ClassifierLessons
from kotowari._learn.learner import Rows
from kotowari._lexicon.lexicon import Lexicon

LANES: int
UNIT: int
LARGEST_WEIGHT: float

class EdgeLessons:
    def __init__(self, rows: Rows) -> None: ...
    def teach(self, text: str, starts: Iterable[int]) -> None: ...
    def examine(
        self, text: str, starts: Iterable[int], weights: NDArray[np.float32]
    ) -> NDArray[np.int32]: ...

def add_second_lessons(
    lessons: ClassifierLessons,
    lexicon: Lexicon,
    text: str,
    first_pass: NDArray[np.int32],
    doubt: int,
    hidden: NDArray[np.uint8],
) -> None: ...

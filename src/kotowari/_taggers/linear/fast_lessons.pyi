from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from kotowari._lattice.candidates import Proposer
from kotowari._learn.classifier_lessons import ClassifierLessons

def add_fast_lessons(
    known: ClassifierLessons,
    unknown: ClassifierLessons,
    proposer: Proposer,
    texts: Iterable[tuple[str, Sequence[tuple[int, int, int]], NDArray[np.uint8] | None]],
) -> None: ...

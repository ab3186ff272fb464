from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from kotowari._lattice.candidates import Proposer
from kotowari._learn.learner import Rows
from kotowari._taggers.linear.paths import PathLearner

def add_word_lessons(
    paths: PathLearner,
    shapes: Proposer,
    rows: Rows,
    lone: Rows,
    standings: NDArray[np.uint8],
    coarse_lanes: NDArray[np.uint16],
    fine_lanes: NDArray[np.uint16],
    sentences: Iterable[tuple[Sequence[str], Sequence[int], int]],
) -> None: ...

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from kotowari._learn.examples import Examples
from kotowari._store.arrays import Buffers

class ClassifierExamples(Examples):
    def __init__(self, names: Sequence[str], templates: Sequence[str], classes: int) -> None: ...
    def as_arrays(self) -> tuple[NDArray[np.uint64], NDArray[np.int64], NDArray[np.int64]]: ...
    def learn(
        self,
        seed: int,
        epochs: int,
        regularisation: float,
        min_count: int,
        negligible: float,
        runs: int = 1,
    ) -> Buffers: ...

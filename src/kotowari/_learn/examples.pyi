from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from kotowari._learn.learner import FeatureIndex

class Examples:
    def __init__(self, classes: int = 2) -> None: ...
    def __len__(self) -> int: ...
    def add_ranking_group(self, options: Iterable[tuple[Sequence[int], bool]]) -> None: ...
    def fit(
        self, index: FeatureIndex, seed: int, epochs: int, runs: int = 1, classifies: bool = False
    ) -> NDArray[np.float32]: ...

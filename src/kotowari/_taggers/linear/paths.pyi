import numpy as np
from numpy.typing import NDArray

from kotowari._learn.learner import Learner
from kotowari._taggers.linear.pair_features import PairFeatures

class PathLearner:
    def __init__(self, learner: Learner, pairs: PairFeatures) -> None: ...
    def __len__(self) -> int: ...
    def teach(self, lessons: NDArray[np.int64]) -> float: ...

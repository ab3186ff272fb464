import numpy as np
from numpy.typing import NDArray

from kotowari._lattice.candidates import Proposer
from kotowari._learn.learner import Learner, Rows
from kotowari._taggers.linear.edges import EdgeModel
from kotowari._taggers.linear.examples import Example
from kotowari._taggers.linear.pair_features import PairFeatures
from kotowari._taggers.linear.word_features import WordFeatures

BUCKETS: int

class LatticeTrainer:
    def __init__(
        self,
        learner: Learner,
        proposer: Proposer,
        edges: EdgeModel,
        words: WordFeatures,
        pairs: PairFeatures,
        groups: NDArray[np.uint16],
        unknown_lanes: NDArray[np.uint16],
        sides: Rows,
        unknowns: Rows,
    ) -> None: ...
    @property
    def first_edge_feature(self) -> int: ...
    @property
    def stretch_feature(self) -> int: ...
    def add(self, example: Example, edge_scores: NDArray[np.int32]) -> None: ...
    def teach(self, lessons: NDArray[np.int64]) -> float: ...

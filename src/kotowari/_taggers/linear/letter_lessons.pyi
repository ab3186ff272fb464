import numpy as np
from numpy.typing import NDArray

from kotowari._lattice.candidates import Proposer
from kotowari._learn.learner import Rows
from kotowari._taggers.linear.edges import EdgeModel
from kotowari._taggers.linear.entry_features import EntryFeatures
from kotowari._taggers.linear.examples import Example
from kotowari._taggers.linear.paths import PathLearner

BUCKETS: int

class LetterLessons:
    def __init__(
        self,
        paths: PathLearner,
        proposer: Proposer,
        edges: EdgeModel,
        words: EntryFeatures,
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

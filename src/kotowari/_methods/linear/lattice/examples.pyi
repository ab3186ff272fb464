import numpy as np
from numpy.typing import NDArray

from kotowari._lattice.candidates import CandidateGenerator
from kotowari._learn.learner import FeatureIndex
from kotowari._methods.linear.augmentation import Example
from kotowari._methods.linear.boundaries.training import BoundaryModel
from kotowari._methods.linear.lattice.entry_features import EntryFeatures
from kotowari._methods.linear.path_learner import PathLearner

BUCKETS: int

class LatticeExamples:
    def __init__(
        self,
        paths: PathLearner,
        generator: CandidateGenerator,
        boundaries: BoundaryModel,
        entries: EntryFeatures,
        groups: NDArray[np.uint16],
        unknown_columns: NDArray[np.uint16],
        side_features: FeatureIndex,
        unknown_features: FeatureIndex,
    ) -> None: ...
    @property
    def first_boundary_feature(self) -> int: ...
    @property
    def lengthening_feature(self) -> int: ...
    def add(self, example: Example, boundary_scores: NDArray[np.int32]) -> None: ...

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from kotowari._lattice.candidates import CandidateGenerator
from kotowari._learn.learner import FeatureIndex
from kotowari._methods.linear.path_learner import PathLearner

def add_spaced_examples(
    paths: PathLearner,
    generator: CandidateGenerator,
    dense: FeatureIndex,
    sparse: FeatureIndex,
    frequency_buckets: NDArray[np.uint8],
    coarse_columns: NDArray[np.uint16],
    fine_columns: NDArray[np.uint16],
    sentences: Iterable[tuple[Sequence[str], Sequence[int], int]],
) -> None: ...

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from kotowari._learn.classifier_examples import ClassifierExamples
from kotowari._learn.learner import FeatureIndex
from kotowari._lexicon.lexicon import Lexicon

COLUMNS: int
UNIT: int
LARGEST_WEIGHT: float

class BoundaryLearner:
    def __init__(self, rows: FeatureIndex) -> None: ...
    def train(self, text: str, starts: Iterable[int]) -> None: ...
    def scores_and_labels(
        self, text: str, starts: Iterable[int], weights: NDArray[np.float32]
    ) -> tuple[NDArray[np.int32], NDArray[np.int32]]: ...

def add_rescorer_examples(
    examples: ClassifierExamples,
    lexicon: Lexicon,
    text: str,
    first_scores: NDArray[np.int32],
    labels: NDArray[np.int32],
    margin: int,
    hidden: NDArray[np.uint8],
) -> None: ...

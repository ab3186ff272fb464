from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from kotowari._doc.doc import Doc
from kotowari._learn.classifier_examples import ClassifierExamples
from kotowari._learn.learner import FeatureIndex, Learner
from kotowari._parsers.parser import Parser

class MoveTrainer:
    learner: Learner
    features: FeatureIndex
    def __init__(
        self,
        templates: Sequence[str],
        regularisation: float,
        min_count: int,
        width: int,
        margin: float,
    ) -> None: ...
    def add(self, reader: Parser, doc: Doc, heads: Sequence[int]) -> None: ...
    def train(self, trees: NDArray[np.int64]) -> None: ...

def add_label_examples(
    examples: ClassifierExamples,
    reader: Parser,
    doc: Doc,
    heads: Sequence[int],
    labels: Sequence[int],
) -> None: ...
def tree_score(
    reader: Parser,
    doc: Doc,
    heads: Sequence[int],
    templates: Sequence[str],
    weight_of: Callable[[int], Sequence[int]],
) -> int: ...

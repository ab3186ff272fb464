from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from kotowari._lattice.candidates import CandidateGenerator
from kotowari._learn.classifier_examples import ClassifierExamples

def add_pointwise_examples(
    known: ClassifierExamples,
    unknown: ClassifierExamples,
    generator: CandidateGenerator,
    texts: Iterable[tuple[str, Sequence[tuple[int, int, int]], NDArray[np.uint8] | None]],
) -> None: ...

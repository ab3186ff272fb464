from collections.abc import Container, Sequence

import numpy as np
from numpy.typing import NDArray

from kotowari._doc.doc import Doc
from kotowari._formats.sentence import Bunsetsu
from kotowari._learn.classifier_examples import ClassifierExamples
from kotowari._parsers.parser import Parser

def add_chunk_boundary_examples(
    for_classifier: ClassifierExamples,
    for_network: ClassifierExamples,
    reader: Parser,
    doc: Doc,
    starts: Container[int],
    rules: NDArray[np.uint8],
) -> None: ...
def add_arc_examples(
    for_classifier: ClassifierExamples,
    for_network: ClassifierExamples,
    for_labeller: ClassifierExamples,
    reader: Parser,
    doc: Doc,
    is_function: NDArray[np.uint8],
    gold: Sequence[Bunsetsu],
    relations: Sequence[str],
) -> None: ...

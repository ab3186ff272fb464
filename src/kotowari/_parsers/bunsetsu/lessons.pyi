from collections.abc import Container, Sequence

import numpy as np
from numpy.typing import NDArray

from kotowari._doc.doc import Doc
from kotowari._learn.classifier_lessons import ClassifierLessons
from kotowari._parsers.parser import Parser

def add_edge_lessons(
    edges: ClassifierLessons,
    network: ClassifierLessons,
    reader: Parser,
    doc: Doc,
    firsts: Container[int],
    verdicts: NDArray[np.uint8],
) -> None: ...
def add_link_lessons(
    links: ClassifierLessons,
    network: ClassifierLessons,
    kinds: ClassifierLessons,
    reader: Parser,
    doc: Doc,
    is_function: NDArray[np.uint8],
    rows: Sequence[tuple[int, int, int]],
) -> None: ...

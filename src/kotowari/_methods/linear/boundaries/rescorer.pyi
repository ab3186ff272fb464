from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from kotowari._lexicon.lexicon import Lexicon
from kotowari._store.arrays import Arrays

ATTRIBUTES: list[str]

class BoundaryRescorer:
    def __init__(self, lexicon: Lexicon, arrays: Arrays, templates: Sequence[str]) -> None: ...
    def rescore_text(
        self, text: str, scores: NDArray[np.int32], margin: int, hidden: NDArray[np.uint8]
    ) -> None: ...

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from kotowari._lexicon.lexicon import Lexicon
from kotowari._store.arrays import Arrays

FACTS: list[str]

class SecondLook:
    def __init__(self, lexicon: Lexicon, arrays: Arrays, templates: Sequence[str]) -> None: ...
    def refine_in_place(
        self, text: str, scores: NDArray[np.int32], doubt: int, hidden: NDArray[np.uint8]
    ) -> None: ...

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from kotowari._lexicon.lexicon import Lexicon

SLOT_NAMES: list[tuple[str, int, int]]

def event_values(
    lexicon: Lexicon,
    paths: NDArray[np.uint16],
    usual_tags: NDArray[np.uint32],
    coarse_tags: NDArray[np.uint16],
    sentences: Iterable[tuple[Sequence[str], Sequence[int], int]],
    words: int,
) -> NDArray[np.uint32]: ...

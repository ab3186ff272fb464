from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from kotowari._lexicon.lexicon import Lexicon

UNIT: int

def keys_of_words(
    lexicon: Lexicon, standings: NDArray[np.uint8], words: Sequence[str], wanted: Iterable[int]
) -> list[list[int]]: ...

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from kotowari._lexicon.lexicon import Lexicon

SEEN_BUCKET: int
WEIGHT_SCALE: int

def keys_of_words(
    lexicon: Lexicon,
    frequency_buckets: NDArray[np.uint8],
    words: Sequence[str],
    wanted: Iterable[int],
) -> list[list[int]]: ...

import numpy as np
from numpy.typing import NDArray

from kotowari._lm.ngram_counts import NgramCounts

def cluster(
    bigrams: NgramCounts,
    classes: NDArray[np.uint32],
    movable: NDArray[np.uint32],
    first: int,
    stop: int,
    rounds: int,
) -> NDArray[np.uint32]: ...

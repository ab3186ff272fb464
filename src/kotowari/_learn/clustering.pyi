import numpy as np
from numpy.typing import NDArray

from kotowari._learn.tally import Tally

def cluster(
    bigrams: Tally,
    classes: NDArray[np.uint32],
    movable: NDArray[np.uint32],
    first: int,
    stop: int,
    rounds: int,
) -> NDArray[np.uint32]: ...

import numpy as np
from numpy.typing import NDArray

def grow(
    answers: NDArray[np.uint32],
    labels: NDArray[np.uint16],
    events: NDArray[np.int64],
    min_events: int,
    min_gain: float,
) -> tuple[NDArray[np.int64], NDArray[np.int64]]: ...

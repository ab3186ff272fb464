import numpy as np
from numpy.typing import NDArray

DISTANCES: int

def distance_bucket(offset: int) -> int: ...
def heads_of(arcs: NDArray[np.float32]) -> list[int]: ...

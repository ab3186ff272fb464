import numpy as np
from numpy.typing import NDArray

from kotowari._store.arrays import Arrays, Buffers

class WeightTable:
    def __init__(self, arrays: Arrays, width: int) -> None: ...
    def weights(self, key: int) -> list[int]: ...

def pack_weights(keys: NDArray[np.uint64], rows: NDArray[np.int16]) -> Buffers: ...

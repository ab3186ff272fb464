import numpy as np
from numpy.typing import NDArray

from kotowari._store.arrays import Arrays

BLOCK: int
GROUP: int
LARGEST_WEIGHT: int
VECTOR_CODES: tuple[str, ...]

def use_vector_code(name: str) -> None: ...

class Int8Layer:
    inputs: int
    outputs: int
    def __init__(self, arrays: Arrays, inputs: int, least_outputs: int) -> None: ...
    def multiply(self, rows: NDArray[np.float32], results: NDArray[np.float32]) -> None: ...

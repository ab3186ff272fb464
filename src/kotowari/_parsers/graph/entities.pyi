import numpy as np
from numpy.typing import NDArray

FIRST_WORD: int
MIDDLE_WORD: int
LAST_WORD: int
ONLY_WORD: int
POSITIONS: int

def entity_tags_of(scores: NDArray[np.float32]) -> list[int]: ...

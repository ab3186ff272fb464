from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from kotowari._methods.structural.model import StructuralModel

class HeldOutCounts:
    event_types: NDArray[np.int32]
    choices: NDArray[np.int32]
    contexts: NDArray[np.int32]
    outcomes: NDArray[np.int32]

class Treebank:
    def __init__(self, model: StructuralModel) -> None: ...
    def __len__(self) -> int: ...
    def add(self, symbols: Sequence[int], heads: Sequence[int]) -> bool: ...
    def held_out_counts(self) -> HeldOutCounts: ...
    def correct_heads(self, trees: NDArray[np.int64]) -> int: ...
    def toggle_lexical(self, symbol: int, trees: NDArray[np.int64]) -> None: ...

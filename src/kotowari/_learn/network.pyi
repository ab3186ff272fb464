from collections.abc import Sequence

from kotowari._store.arrays import Arrays

HIDDEN_UNITS: int
OUTPUT_SCALE: int

class Network:
    def __init__(
        self, arrays: Arrays, names: Sequence[str], templates: Sequence[str] | None
    ) -> None: ...
    def score_of(self, values: Sequence[int]) -> int: ...

from collections.abc import Sequence

from kotowari._store.arrays import Arrays

COST_PER_NAT: int
HIGHEST_ORDER: int

class NgramTable:
    def __init__(self, arrays: Arrays) -> None: ...
    @property
    def symbol_count(self) -> int: ...
    def costs_of(self, symbols: Sequence[int]) -> list[int]: ...

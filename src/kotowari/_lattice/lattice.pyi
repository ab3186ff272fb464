from collections.abc import Iterable

from kotowari._store.narrow import NarrowArray

class Scorer:
    beam: int

class MatrixScorer(Scorer):
    def __init__(self, costs: memoryview | NarrowArray, width: int) -> None: ...

class Lattice:
    def __init__(self, scorer: Scorer) -> None: ...
    def fill(
        self,
        length: int,
        words: Iterable[tuple[int, int, int, int, int, int]],
        keep_all: bool = True,
    ) -> None: ...
    def entries_near_best(self, slack: int) -> list[int]: ...
    def cost_of_all(self, nat: float) -> float: ...
    def best_entries(self) -> tuple[int, list[int]] | None: ...

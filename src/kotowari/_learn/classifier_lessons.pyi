from collections.abc import Sequence

from kotowari._store.arrays import Buffers

class ClassifierLessons:
    def __init__(self, names: Sequence[str], templates: Sequence[str], classes: int) -> None: ...
    def learn(
        self,
        seed: int,
        epochs: int,
        caution: float,
        min_count: int,
        negligible: float,
        runs: int = 1,
    ) -> Buffers: ...

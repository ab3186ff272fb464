from collections.abc import Sequence

from kotowari._store.arrays import Arrays

MAX_CLASSES: int
UNIT: int

class Templates:
    def __init__(self, names: Sequence[str], templates: Sequence[str]) -> None: ...

class Classifier:
    def __init__(
        self, arrays: Arrays, names: Sequence[str], templates: Sequence[str], classes: int
    ) -> None: ...

def templates(text: str) -> list[str]: ...
def weight_columns(classes: int) -> int: ...

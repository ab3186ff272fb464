from collections.abc import Mapping, Sequence
from typing import Any

from kotowari._doc.tags import Tag
from kotowari._store.arrays import Arrays

ALWAYS_JOINED: int
ALWAYS_CUT: int

class Chunker:
    def __init__(
        self, arrays: Arrays, tags: Sequence[Tag], settings: Mapping[str, Any]
    ) -> None: ...

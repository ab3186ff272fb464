from collections.abc import Callable, Collection, Sequence

from kotowari._doc.doc import Doc
from kotowari._doc.tags import Tag
from kotowari._readings.search import ReaderTables
from kotowari._store.arrays import Buffers

class ReaderLearner:
    def __init__(
        self, tables: ReaderTables, tags: Sequence[Tag], regularisation: float
    ) -> None: ...
    def verdicts(self, doc: Doc, accepted: Callable[[int, int], Collection[str]]) -> bytes: ...
    def partial_verdicts(
        self, doc: Doc, start: int, end: int, readings: Collection[str]
    ) -> bytes: ...
    def train(self, doc: Doc, verdicts: bytes, corpus: int = 0) -> int: ...
    def pack(self, negligible: float) -> Buffers: ...

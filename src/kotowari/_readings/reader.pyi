from collections.abc import Callable, Sequence

from kotowari._doc.doc import Doc, Reader
from kotowari._doc.tags import Tag
from kotowari._store.arrays import Arrays

class ListReader(Reader):
    def __init__(
        self,
        arrays: Arrays,
        tags: Sequence[Tag],
        analyze: Callable[[list[str]], list[Doc]] | None = None,
    ) -> None: ...

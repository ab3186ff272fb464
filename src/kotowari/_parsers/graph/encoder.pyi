from collections.abc import Mapping, Sequence
from typing import Any

from kotowari._doc.doc import Doc
from kotowari._doc.tags import Tag
from kotowari._parsers.parser import Parser
from kotowari._store.arrays import Arrays

class Encoder:
    width: int
    def __init__(
        self, arrays: Arrays, tags: Sequence[Tag], settings: Mapping[str, Any]
    ) -> None: ...
    def states(self, reader: Parser, doc: Doc) -> list[float]: ...

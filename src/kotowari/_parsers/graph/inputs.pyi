from collections.abc import Iterable, Sequence

from kotowari._doc.doc import Doc
from kotowari._doc.tags import Tag
from kotowari._parsers.parser import Parser

ATTRIBUTE_NAMES: tuple[str, ...]
ROOT_ROW: int
UNKNOWN_ROW: int
FIRST_ROW: int

class KeyMaker:
    def __init__(self, tags: Sequence[Tag]) -> None: ...
    def keys(self, reader: Parser, docs: Iterable[Doc]) -> bytes: ...

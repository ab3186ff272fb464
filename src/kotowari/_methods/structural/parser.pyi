from collections.abc import Mapping, Sequence
from typing import Any

from kotowari._doc.doc import Doc
from kotowari._doc.tags import Tag
from kotowari._methods.structural.model import StructuralModel
from kotowari._parsers.parser import Parser
from kotowari._store.arrays import Arrays

def load_parser(arrays: Arrays, tags: Sequence[Tag], settings: Mapping[str, Any]) -> Parser: ...

class StructuralParser(Parser):
    model: StructuralModel
    def is_function(self, tag: Tag) -> bool: ...
    def tree_score(self, doc: Doc, heads: Sequence[int]) -> float | None: ...

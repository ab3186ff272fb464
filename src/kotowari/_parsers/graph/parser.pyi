from collections.abc import Mapping, Sequence
from typing import Any

from kotowari._doc.tags import Tag
from kotowari._parsers.graph.encoder import Encoder
from kotowari._parsers.parser import Parser
from kotowari._store.arrays import Arrays

MAX_WORDS: int

class GraphParser(Parser):
    encoder: Encoder
    def __init__(
        self, arrays: Arrays, tags: Sequence[Tag], settings: Mapping[str, Any]
    ) -> None: ...

load_parser = GraphParser

from collections.abc import Mapping, Sequence
from typing import Any

from kotowari._doc.tags import Tag
from kotowari._parsers.parser import Parser
from kotowari._store.arrays import Arrays

def load_parser(arrays: Arrays, tags: Sequence[Tag], settings: Mapping[str, Any]) -> Parser: ...

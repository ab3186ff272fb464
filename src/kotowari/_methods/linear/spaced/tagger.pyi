from collections.abc import Mapping, Sequence
from typing import Any

from kotowari._doc.tags import Tag
from kotowari._lattice.tagger import Tagger
from kotowari._store.arrays import Arrays

class SpacedTagger(Tagger):
    def __init__(
        self, arrays: Arrays, tags: Sequence[Tag], settings: Mapping[str, Any], spaced: bool
    ) -> None: ...

from collections.abc import Collection, Mapping
from typing import Any, TypeAlias

from kotowari._convert.links import Links
from kotowari._language.model import LanguageModel
from kotowari._store.arrays import Arrays

_Word: TypeAlias = tuple[int, int, str, int]

JOINS_LEFT: int
JOINS_RIGHT: int

class Search:
    def __init__(
        self,
        model: LanguageModel,
        arrays: Arrays,
        settings: Mapping[str, Any],
        user_links: Links | None = None,
    ) -> None: ...
    @property
    def model(self) -> LanguageModel: ...
    @property
    def links(self) -> Links: ...
    def joins(self, word: int) -> int: ...
    def paths(
        self,
        typed: str,
        n: int,
        cuts: Collection[int] = (),
        pins: Collection[_Word] = (),
        wide: bool = False,
    ) -> list[tuple[int, list[_Word]]]: ...

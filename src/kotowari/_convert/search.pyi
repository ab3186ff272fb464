from collections.abc import Collection, Mapping, Sequence
from typing import Any

from kotowari._convert.reading_dictionary import ReadingDictionary
from kotowari._convert.words import ConvertedWord
from kotowari._lm.model import LanguageModel
from kotowari._store.arrays import Arrays

class Search:
    def __init__(
        self,
        model: LanguageModel,
        arrays: Arrays,
        settings: Mapping[str, Any],
        user_dictionary: ReadingDictionary | None = None,
    ) -> None: ...
    @property
    def model(self) -> LanguageModel: ...
    @property
    def dictionaries(self) -> list[ReadingDictionary]: ...
    def joins(self, word: int) -> int: ...
    def paths(
        self,
        typed: str,
        n: int,
        cuts: Collection[int] = (),
        pins: Collection[ConvertedWord] = (),
        wide: bool = False,
        before: Sequence[ConvertedWord] = (),
    ) -> list[tuple[int, list[ConvertedWord]]]: ...

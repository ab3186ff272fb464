"""A word as language models count it."""

from typing import NamedTuple


class WordType(NamedTuple):
    text: str  # folded
    reading: str  # folded, in hiragana
    tag: int


BOS_EOS = WordType(text="", reading="", tag=-1)


class Numbering:
    """Numbers types as they come; 0 is BOS and EOS.

    Past `max_types`, a new word gets the number of its tag with no text.
    """

    def __init__(self, max_types: int = 1 << 31) -> None:
        self._ids = {BOS_EOS: 0}
        self._max_types = max_types

    @property
    def types(self) -> list[WordType]:
        return list(self._ids)

    def id_of(self, word: WordType) -> int:
        if len(self._ids) >= self._max_types and word not in self._ids:
            word = WordType(text="", reading="", tag=word.tag)
        return self._ids.setdefault(word, len(self._ids))

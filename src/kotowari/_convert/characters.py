"""Single kanji, symbols, emoji and emoticons by reading. They are offered, but never scored."""

from collections.abc import Mapping, Sequence

from kotowari._lexicon.trie import Trie
from kotowari._lexicon.trie_builder import pack_trie
from kotowari._store.arrays import Arrays, Buffers, prefixed
from kotowari._store.strings import Strings, pack_strings


def pack_characters(by_reading: Mapping[str, Sequence[str]]) -> Buffers:
    """Each reading's texts, which have no tabs, are stored in the order given."""
    readings = sorted(by_reading)
    rows = {reading: row for row, reading in enumerate(readings, 1)}
    lines = ["", *("\t".join(by_reading[reading]) for reading in readings)]
    return {**prefixed("trie", pack_trie(rows)), **prefixed("strings", pack_strings(lines))}


class CharacterTable:
    def __init__(self, arrays: Arrays) -> None:
        self._arrays = arrays
        self._trie = Trie(arrays.section("trie"))
        self._lines = Strings(arrays.section("strings"))

    def texts(self, reading: str) -> list[str]:
        if not (row := self._trie.get(reading)):
            return []
        self._arrays.require(row < len(self._lines), "trie.units")
        return self._lines[row].split("\t")

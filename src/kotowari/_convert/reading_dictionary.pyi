from typing import NamedTuple

from kotowari._lexicon.trie import Trie
from kotowari._store.arrays import Arrays, Buffers

class ReadingEntry(NamedTuple):
    text: str
    word: int
    cost: int
    left_id: int = 0
    right_id: int = 0
    word_cost: int = 0
    tail: tuple[int, ...] = ()

class RankedEntry(NamedTuple):
    prior: int
    entry: ReadingEntry

def pack_reading_dictionary(by_reading: dict[str, list[RankedEntry]]) -> Buffers: ...

class ReadingDictionary:
    trie: Trie
    def __init__(self, arrays: Arrays, word_count: int, id_count: int = 0) -> None: ...
    def entries(self, reading: str) -> list[ReadingEntry]: ...
    def ranked(self, reading: str) -> list[tuple[int, str]]: ...

from typing import NamedTuple

from kotowari._lexicon.trie import Trie
from kotowari._store.arrays import Arrays, Buffers

class Link(NamedTuple):
    text: str
    word: int
    cost: int

def pack_links(by_reading: dict[str, list[tuple[str, int, int, int]]]) -> Buffers: ...

class Links:
    trie: Trie
    def __init__(self, arrays: Arrays, word_count: int) -> None: ...
    def of(self, reading: str) -> list[Link]: ...
    def ranked(self, reading: str) -> list[tuple[int, str]]: ...
    def unpack(self) -> dict[str, list[Link]]: ...

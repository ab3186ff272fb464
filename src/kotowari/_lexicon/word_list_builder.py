"""Packs spellings and their readings into the arrays that WordList reads."""

import struct
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from kotowari._lexicon.trie_builder import pack_trie
from kotowari._lexicon.word_list import LAST_FLAG, trie_key
from kotowari._store.arrays import Buffers, prefixed

LONGEST_SPELLING = 32
_BUCKET_RECORDS = 16
_HEADER = struct.Struct("<BBH")


class PackedWord(NamedTuple):
    spelling: str
    reading: bytes  # from `encode_reading`
    profile: int


_KeyedWords = list[tuple[str, PackedWord]]


def can_pack(word: PackedWord) -> bool:
    """Only its first letter may need over two bytes."""
    is_narrow = max(word.spelling[1:], default="") <= "\uffff"
    return is_narrow and len(word.spelling) <= LONGEST_SPELLING and len(word.reading) < 256


def pack_word_list(words: Iterable[PackedWord]) -> Buffers:
    by_key = sorted((trie_key(word.spelling), word) for word in words)
    records, values = bytearray(), {}
    for prefix, bucket in _buckets("", by_key):
        values[prefix] = len(records) + 1
        for number, (_, word) in enumerate(bucket, 1):
            tail = word.spelling[1:]
            flag = LAST_FLAG if number == len(bucket) else 0
            records += _HEADER.pack(len(tail) | flag, len(word.reading), word.profile)
            records += tail.encode("utf-16-le", "surrogatepass") + word.reading
    return {"records": records, **prefixed("trie", pack_trie(values))}


def _buckets(prefix: str, words: _KeyedWords) -> Iterator[tuple[str, _KeyedWords]]:
    """The keys of `words` all start with `prefix`."""
    depth = len(prefix)
    if depth and len(words) <= _BUCKET_RECORDS:
        yield prefix, words
        return
    for letter, group in groupby(words, lambda keyed: keyed[0][depth : depth + 1]):
        if letter:
            yield from _buckets(prefix + letter, list(group))
        else:
            yield prefix, list(group)

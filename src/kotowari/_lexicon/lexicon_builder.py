"""Packs entries into the arrays that Lexicon reads."""

import struct
from array import array
from collections.abc import Container, Iterable, Sequence
from typing import NamedTuple

from kotowari._errors import UsageError
from kotowari._lexicon.trie_builder import pack_trie
from kotowari._store.arrays import Buffers, prefixed
from kotowari._store.strings import pack_strings
from kotowari._text.kana import to_hiragana

MAX_ENTRIES_PER_SPELLING = 255
_MAX_ENTRIES = 1 << 23
_WHOLE = 255
_LEMMA_READING = struct.Struct("<IIBBBx")  # as in lexicon.pxd


class _SpellingEdit(NamedTuple):
    """A LemmaReading, before its strings are numbered."""

    lemma_keeps: int
    lemma_tail: str
    reading_skips: int
    reading_head: str


def common_prefix_length(left: str, right: str) -> int:
    length = min(len(left), len(right))
    while not left.startswith(right[:length]):
        length -= 1
    return length


def _edit(spelling: str, lemma: str, reading: str) -> _SpellingEdit:
    keeps = common_prefix_length(spelling, lemma)
    if keeps < len(spelling):
        keeps = min(keeps, _WHOLE - 1)
    shared = common_prefix_length(to_hiragana(spelling)[::-1], reading[::-1])
    skips = len(spelling) - shared
    if not shared or skips >= _WHOLE:
        shared, skips = 0, _WHOLE
    head = reading[: len(reading) - shared]
    return _SpellingEdit(_WHOLE if keeps == len(spelling) else keeps, lemma[keeps:], skips, head)


def pack_lexicon(
    entries: Iterable[tuple[str, int, Sequence[tuple[str, str]]]], common: Container[str] = ()
) -> Buffers:
    """Pack (spelling, tag, [(lemma, reading)]) entries, which keep their order as their ids.

    Entries of one spelling are adjacent, and all strings are folded. A `common` spelling is
    never generated as an unknown word.
    """
    values: dict[str, int] = {}
    strings: dict[str, int] = {}
    first_of_edits: dict[tuple[_SpellingEdit, ...], int] = {}
    tags = array("H")
    entry_lemma_readings = array("I")
    lemma_readings = bytearray()
    for spelling, tag, pairs in entries:
        if len(tags) == _MAX_ENTRIES:
            raise UsageError(f"a lexicon can have at most {_MAX_ENTRIES:,} entries")
        # The first entry, whether it is common, and a count: see lexicon.pxd.
        values[spelling] = values.get(spelling, len(tags) << 9 | (spelling in common) << 8) + 1
        edits = tuple(_edit(spelling, lemma, reading) for lemma, reading in pairs)
        if edits not in first_of_edits:
            first_of_edits[edits] = len(lemma_readings) // _LEMMA_READING.size
            for rank, (keeps, tail, skips, head) in enumerate(edits, 1):
                ids = [strings.setdefault(string, len(strings)) for string in (tail, head)]
                lemma_readings += _LEMMA_READING.pack(*ids, keeps, skips, rank == len(edits))
        tags.append(tag)
        entry_lemma_readings.append(first_of_edits[edits])
    return {
        "tags": tags,
        "entry_glosses": entry_lemma_readings,
        "glosses": lemma_readings,
        **prefixed("trie", pack_trie(values)),
        **prefixed("strings", pack_strings(strings)),
    }

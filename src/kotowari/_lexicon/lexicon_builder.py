"""Packs entries into the arrays that Lexicon reads."""

import struct
from array import array
from collections.abc import Container, Iterable, Sequence

from kotowari._errors import UsageError
from kotowari._lexicon.trie_builder import pack_trie
from kotowari._store.arrays import Buffers, prefixed
from kotowari._store.strings import pack_strings
from kotowari._text.kana import to_hiragana

MAX_ENTRIES_PER_SPELLING = 255
_MAX_ENTRIES = 1 << 23
_WHOLE = 255
_GLOSS = struct.Struct("<IIBBBx")

Edit = tuple[int, str, int, str]


def shared_start(left: str, right: str) -> int:
    length = min(len(left), len(right))
    while not left.startswith(right[:length]):
        length -= 1
    return length


def _edit(spelling: str, lemma: str, reading: str) -> Edit:
    keeps = shared_start(spelling, lemma)
    if keeps < len(spelling):
        keeps = min(keeps, _WHOLE - 1)
    shared = shared_start(to_hiragana(spelling)[::-1], reading[::-1])
    skips = len(spelling) - shared
    if not shared or skips >= _WHOLE:
        shared, skips = 0, _WHOLE
    head = reading[: len(reading) - shared]
    return _WHOLE if keeps == len(spelling) else keeps, lemma[keeps:], skips, head


def pack_lexicon(
    entries: Iterable[tuple[str, int, Sequence[tuple[str, str]]]], common: Container[str] = ()
) -> Buffers:
    """Pack (spelling, tag, [(lemma, reading)]) entries, which keep their order as their ids.

    Entries of one spelling are adjacent, and all strings are folded. A `common` spelling is
    never proposed as an unknown word.
    """
    values: dict[str, int] = {}
    strings: dict[str, int] = {}
    first_glosses: dict[tuple[Edit, ...], int] = {}
    tags, entry_glosses, glosses = array("H"), array("I"), bytearray()
    for spelling, tag, pairs in entries:
        if len(tags) == _MAX_ENTRIES:
            raise UsageError(f"a lexicon can have at most {_MAX_ENTRIES:,} entries")
        values[spelling] = values.get(spelling, len(tags) << 9 | (spelling in common) << 8) + 1
        edits = tuple(_edit(spelling, lemma, reading) for lemma, reading in pairs)
        if edits not in first_glosses:
            first_glosses[edits] = len(glosses) // _GLOSS.size
            for rank, (keeps, tail, skips, head) in enumerate(edits, 1):
                ids = [strings.setdefault(string, len(strings)) for string in (tail, head)]
                glosses += _GLOSS.pack(*ids, keeps, skips, rank == len(edits))
        tags.append(tag)
        entry_glosses.append(first_glosses[edits])
    return {
        "tags": tags,
        "entry_glosses": entry_glosses,
        "glosses": glosses,
        **prefixed("trie", pack_trie(values)),
        **prefixed("strings", pack_strings(strings)),
    }

"""Keeps counts in a model file, so that more text can be added to them later."""

from array import array
from collections.abc import Sequence

from kotowari._lm.ngram_counts import NgramCounts
from kotowari._lm.word_type import BOS_EOS, WordType
from kotowari._store.arrays import Arrays, Buffers, prefixed
from kotowari._store.strings import Strings, pack_strings


def pack_counts(types: Sequence[WordType], ngrams: NgramCounts) -> Buffers:
    return {
        "tags": array("H", (word.tag for word in types[1:])),
        **prefixed("texts", pack_strings(word.text for word in types[1:])),
        **prefixed("readings", pack_strings(word.reading for word in types[1:])),
        **ngrams.pack(),
    }


def unpack_counts(arrays: Arrays, order: int, tag_count: int) -> tuple[list[WordType], NgramCounts]:
    texts, readings = Strings(arrays.section("texts")), Strings(arrays.section("readings"))
    arrays.require(len(texts) == len(readings), "readings.offsets")
    tags = arrays.get("tags", "H", length=len(texts), below=tag_count)
    types = [BOS_EOS, *map(WordType, texts, readings, tags)]
    ngrams = NgramCounts.unpack(arrays, order + 1)
    arrays.require(ngrams.rows[:, 1:].max(initial=0) < len(types), "rows")
    return types, ngrams

"""Finds where a new word is cut in a way that is too rare to be found as a collocation."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from kotowari._adapt.collocations import Collocation
from kotowari._unknown.stream import TokenStream

_MOST_TOKENS = 3
_SHORTEST_WORD = 3  # letters: two may stand together by accident
_BASE, _MODULUS = 0x9E3779B97F4A7C15, 1 << 64


def _hashes(texts: Iterable[str]) -> NDArray[np.uint64]:
    """Polynomial ones, so that the hash of two texts joined follows from their own."""
    hashes = []
    for text in texts:
        value = 0
        for letter in text:
            value = (value * _BASE + ord(letter)) % _MODULUS
        hashes.append(value)
    return np.array(hashes, np.uint64)


def other_cuts(
    stream: TokenStream, known: Mapping[str, Sequence[Collocation]]
) -> list[tuple[str, Collocation]]:
    """The runs of tokens that spell a word of `known`, and are not among its collocations."""
    words = [word for word in known if len(word) >= _SHORTEST_WORD]
    wanted = _hashes(words)
    by_hash = dict(zip(wanted.tolist(), words, strict=True))
    own = _hashes(stream.spellings)[stream.words]
    shifts = np.array([pow(_BASE, len(each), _MODULUS) for each in stream.spellings], np.uint64)
    touches = (stream.ends[:-1] == stream.starts[1:]) & (stream.words[:-1] > 0)
    touches &= stream.words[1:] > 0
    runs, is_whole = own, np.ones(len(own), bool)
    places = defaultdict(list)
    for size in range(2, _MOST_TOKENS + 1):
        runs = runs[:-1] * shifts[stream.words[size - 1 :]] + own[size - 1 :]
        is_whole = is_whole[:-1] & touches[size - 2 :]
        is_new = is_whole & np.isin(runs, wanted)
        for each in (each for found in known.values() for each in found if each.size == size):
            is_new[each.firsts] = False
        for at in np.flatnonzero(is_new).tolist():
            places[by_hash[int(runs[at])], size].append(at)
    return [
        (word, Collocation(np.array(firsts), size=size, npmi=1.0))
        for (word, size), firsts in places.items()
    ]

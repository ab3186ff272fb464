"""Finds words that the analyser cut up: the pieces stick together, and their neighbours vary."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from kotowari._learn.maxent import Floats
from kotowari._text.kana import is_hiragana
from kotowari._unknown.stream import Indices, Stream

_MOST_PIECES = 5
_LEAST_COUNT = 3
_LEAST_COHESION = 0.5  # normalised pointwise mutual information, at the weakest cut
_LEAST_VARIETY = 0.4  # entropy of the neighbours in nats, on the poorer side
_LINKS = frozenset("-・=&")  # marks that may stand between two pieces


@dataclass
class Run:
    """A sequence of tokens, and the first token of each of its occurrences."""

    firsts: Indices
    size: int
    cohesion: float


def _may_be_piece(stream: Stream, is_open: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Function words are in hiragana, or have no capital. So are the ends of inflected words."""
    is_word = stream.where([word.isalpha() for word in stream.spellings])
    is_plain = stream.where([not is_hiragana(w[-1:].strip("ー")) for w in stream.spellings])
    return is_word & (is_plain | is_open[stream.tags])


def _links(stream: Stream, is_piece: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """For each token, whether the next may belong to the same word."""
    part = is_piece | stream.where([word in _LINKS for word in stream.spellings])
    is_name = stream.where([word[:1].isupper() for word in stream.spellings])
    gaps = stream.starts[1:] - stream.ends[:-1]
    near = (gaps == 0) | (gaps == 1) & is_name[:-1] & is_name[1:]
    return np.append(part[:-1] & part[1:] & near, False)


def _variety(
    stream: Stream, owners: Indices, neighbours: Indices, is_mark: NDArray[np.bool_]
) -> Floats:
    """Punctuation ends any word, so each mark counts as a neighbour of its own."""
    distinct = len(stream.spellings)
    words = np.where(is_mark[neighbours], distinct + neighbours, stream.words[neighbours])
    base = distinct + len(stream.words)
    pairs, counts = np.unique(owners * base + words, return_counts=True)
    shares = counts / np.bincount(owners)[pairs // base]
    return np.asarray(np.bincount(pairs // base, -shares * np.log(shares)), np.float64)


def sticky_runs(stream: Stream, is_open: NDArray[np.bool_], min_count: int) -> Iterator[Run]:
    """`is_open` says of each tag whether a word of it can be part of a longer one."""
    is_piece = _may_be_piece(stream, is_open)
    links, total = _links(stream, is_piece), np.count_nonzero(stream.words)
    is_mark = ~stream.where([word.isalnum() or word in _LINKS for word in stream.spellings])
    # By size and token: how often the run that starts there occurs.
    counts = {1: stream.counts()[stream.words].astype(np.int32)}
    firsts = np.flatnonzero(links)
    owners = stream.words[firsts].astype(np.int64)
    for size in range(2, _MOST_PIECES + 1):
        keys = owners * len(stream.spellings) + stream.words[firsts + size - 1]
        _, owners, sizes = np.unique(keys, return_inverse=True, return_counts=True)
        counts[size] = np.zeros(len(stream.words), np.int32)
        counts[size][firsts] = sizes[owners]
        kept = sizes[owners] >= max(min_count, _LEAST_COUNT)
        firsts, owners = firsts[kept], np.unique(owners[kept], return_inverse=True)[1]
        if not len(firsts):
            return
        order = np.argsort(owners, kind="stable")
        groups = np.split(firsts[order], np.flatnonzero(np.diff(owners[order])) + 1)
        one = np.array([group[0] for group in groups])
        chance = counts[size][one] / (total + 1)
        apart = [counts[k][one] / total * counts[size - k][one + k] / total for k in range(1, size)]
        cohesion = np.log(chance / np.max(apart, axis=0)) / -np.log(chance)
        left, right = (_variety(stream, owners, at, is_mark) for at in (firsts - 1, firsts + size))
        is_word = is_piece[one] & is_piece[one + size - 1] & (cohesion >= _LEAST_COHESION)
        for at in np.flatnonzero(is_word & (np.minimum(left, right) >= _LEAST_VARIETY)):
            yield Run(groups[at], size, float(cohesion[at]))
        goes_on = links[firsts + size - 1]
        firsts, owners = firsts[goes_on], owners[goes_on]

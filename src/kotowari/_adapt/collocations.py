"""Finds words that the analyser cut up, as collocations of tokens.

The tokens of a word occur together far more than apart (a high normalised pointwise mutual
information, NPMI), while their neighbours vary (a high branching entropy).
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from kotowari._learn.maxent import Floats
from kotowari._text.kana import is_hiragana
from kotowari._unknown.stream import Indices, TokenStream

_MAX_TOKENS = 5
_MIN_COUNT = 3
_MIN_NPMI = 0.5  # at the weakest cut
_MIN_BRANCHING_ENTROPY = 0.4  # in nats, on the side that has less
_JOINERS = frozenset("-・=&")  # signs that may stand between two tokens of a word


@dataclass
class Collocation:
    """A sequence of tokens, and the first token of each of its occurrences."""

    firsts: Indices
    size: int
    npmi: float


def _may_be_constituent(stream: TokenStream, is_open: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Function words are in hiragana, or have no capital. So are the ends of inflected words."""
    is_word = stream.where([word.isalpha() for word in stream.spellings])
    is_plain = stream.where([not is_hiragana(w[-1:].strip("ー")) for w in stream.spellings])
    return is_word & (is_plain | is_open[stream.tags])


def _joins_next(stream: TokenStream, is_constituent: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """For each token, whether the next may belong to the same word."""
    is_inside = is_constituent | stream.where([word in _JOINERS for word in stream.spellings])
    is_name = stream.where([word[:1].isupper() for word in stream.spellings])
    gaps = stream.starts[1:] - stream.ends[:-1]
    near = (gaps == 0) | (gaps == 1) & is_name[:-1] & is_name[1:]
    return np.append(is_inside[:-1] & is_inside[1:] & near, False)


def _branching_entropy(
    stream: TokenStream, owners: Indices, neighbours: Indices, is_punctuation: NDArray[np.bool_]
) -> Floats:
    """Punctuation ends any word, so each occurrence of it counts as a neighbour of its own."""
    distinct = len(stream.spellings)
    words = np.where(is_punctuation[neighbours], distinct + neighbours, stream.words[neighbours])
    base = distinct + len(stream.words)
    pairs, counts = np.unique(owners * base + words, return_counts=True)
    probabilities = counts / np.bincount(owners)[pairs // base]
    return np.asarray(
        np.bincount(pairs // base, -probabilities * np.log(probabilities)), np.float64
    )


def find_collocations(
    stream: TokenStream, is_open: NDArray[np.bool_], min_count: int
) -> Iterator[Collocation]:
    """`is_open` says of each tag whether a word of it can be part of a longer one."""
    is_constituent = _may_be_constituent(stream, is_open)
    joins_next = _joins_next(stream, is_constituent)
    total = np.count_nonzero(stream.words)
    is_punctuation = ~stream.where(
        [word.isalnum() or word in _JOINERS for word in stream.spellings]
    )
    # By size and token: how often the sequence that starts there occurs.
    counts = {1: stream.counts()[stream.words].astype(np.int32)}
    firsts = np.flatnonzero(joins_next)
    owners = stream.words[firsts].astype(np.int64)
    for size in range(2, _MAX_TOKENS + 1):
        keys = owners * len(stream.spellings) + stream.words[firsts + size - 1]
        _, owners, sizes = np.unique(keys, return_inverse=True, return_counts=True)
        counts[size] = np.zeros(len(stream.words), np.int32)
        counts[size][firsts] = sizes[owners]
        kept = sizes[owners] >= max(min_count, _MIN_COUNT)
        firsts, owners = firsts[kept], np.unique(owners[kept], return_inverse=True)[1]
        if not len(firsts):
            return
        order = np.argsort(owners, kind="stable")
        groups = np.split(firsts[order], np.flatnonzero(np.diff(owners[order])) + 1)
        sample = np.array([group[0] for group in groups])
        joint = counts[size][sample] / (total + 1)
        apart = [
            counts[k][sample] / total * counts[size - k][sample + k] / total for k in range(1, size)
        ]
        npmi = np.log(joint / np.max(apart, axis=0)) / -np.log(joint)
        left, right = (
            _branching_entropy(stream, owners, at, is_punctuation)
            for at in (firsts - 1, firsts + size)
        )
        is_word = is_constituent[sample] & is_constituent[sample + size - 1] & (npmi >= _MIN_NPMI)
        for at in np.flatnonzero(is_word & (np.minimum(left, right) >= _MIN_BRANCHING_ENTROPY)):
            yield Collocation(groups[at], size, float(npmi[at]))
        goes_on = joins_next[firsts + size - 1]
        firsts, owners = firsts[goes_on], owners[goes_on]

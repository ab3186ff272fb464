"""Finds the pairs of content words that follow one another far more often than by chance."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from kotowari._convert.collocations import LONGEST_GAP, pair_key, stem_key
from kotowari._learn.weights import pack_weights
from kotowari._lm.class_model import Symbols
from kotowari._lm.ngram_table import COST_PER_NAT
from kotowari._lm.word_type import WordType
from kotowari._store.arrays import Buffers

_MIN_COUNT = 3
_PRIOR_COUNT = 0.5  # added to what is seen and to what is expected, so that rare pairs gain less
_MIN_GAIN = 1.5  # nats
_LISTED_GAIN = 8.0
_STEP = 256  # few values compress well


def collocation_gains(
    types: Sequence[WordType], stream: Symbols, tag_joins: NDArray[np.uint8]
) -> dict[int, float]:
    """By a pair's key, its pointwise mutual information. A 0 in `stream` ends a sentence."""
    is_content = np.array([w.text[:1].isalpha() and not tag_joins[w.tag] for w in types])
    keys = np.array([stem_key(word.text) for word in types], np.uint64)
    stems, stem_ids = np.unique(keys, return_inverse=True)
    sizes = np.array([len(word.reading) or LONGEST_GAP + 1 for word in types], np.int32)[stream]
    places = np.flatnonzero(is_content[stream])
    ends = np.cumsum(sizes, dtype=np.int64)[places]
    is_near = ends[1:] - sizes[places[1:]] - ends[:-1] <= LONGEST_GAP
    words = stem_ids[stream[places]]
    left, right = words[:-1][is_near], words[1:][is_near]
    pairs, counts = np.unique(left * len(stems) + right, return_counts=True)
    firsts, seconds = np.divmod(pairs, len(stems))
    expected = np.bincount(left)[firsts] * np.bincount(right)[seconds] / max(len(left), 1)
    gains = np.log((counts + _PRIOR_COUNT) / (expected + _PRIOR_COUNT))
    kept = (counts >= _MIN_COUNT) & (gains >= _MIN_GAIN)
    found = map(pair_key, stems[firsts[kept]].tolist(), stems[seconds[kept]].tolist())
    return dict(zip(found, gains[kept].tolist(), strict=True))


def pack_collocations(gains: dict[int, float], listed: Iterable[tuple[str, str]]) -> Buffers:
    """`listed` are pairs that belong together, however seldom the text has them."""
    gains = dict(gains)
    for left, right in listed:
        key = pair_key(stem_key(left), stem_key(right))
        gains[key] = max(gains.get(key, 0), _LISTED_GAIN)
    costs = np.rint(np.array([*gains.values()]) * COST_PER_NAT / _STEP) * _STEP
    return pack_weights(np.array([*gains], np.uint64), costs.astype(np.int16)[:, None])

"""Word vectors from raw text: words that have the same neighbours get close ones."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from kotowari._learn.singular_vectors import leading_vectors

SIZE = 64
_MAX_WORDS = 40_000
_MIN_COUNT = 4
_CONTEXT_WORDS = 3000
_DISTANCES = (-2, -1, 1, 2)  # each is a context of its own, as syntax depends on the side


class WordVectors(NamedTuple):
    keys: NDArray[np.uint32]  # sorted
    values: NDArray[np.float32]
    ranks: NDArray[np.int64]  # by frequency


def train_vectors(stream: NDArray[np.uint32]) -> WordVectors:
    """From the keys of a text's words. Key 0 stands between sentences.

    The vectors are the leading singular vectors of log(1 + observed / expected).
    """
    keys, places, counts = np.unique(stream, return_inverse=True, return_counts=True)
    kept = np.argsort(-counts, kind="stable")[: min(_MAX_WORDS, (counts >= _MIN_COUNT).sum())]
    if len(kept) <= SIZE:
        return WordVectors(keys[:0], np.zeros((0, SIZE), np.float32), kept[:0])
    ranks = np.full(len(keys), len(kept), np.int32)
    ranks[kept] = range(len(kept))
    words = ranks[places]
    contexts = np.minimum(words, _CONTEXT_WORDS)
    shape = len(kept) + 1, _CONTEXT_WORDS + 1
    ones = np.ones(len(words), np.float32)
    blocks = [
        _association(sparse.csr_array((ones, (words, np.roll(contexts, -distance))), shape))
        for distance in _DISTANCES
    ]
    matrix = sparse.csr_array(sparse.hstack(blocks))[: len(kept)]
    lengths = np.sqrt((matrix * matrix).sum(axis=1)) + 1e-6
    vectors = leading_vectors(sparse.csr_array(matrix * (1 / lengths)[:, None]), SIZE)
    order = np.argsort(keys[kept])
    return WordVectors(keys[kept][order], vectors[order] * np.float32(SIZE**0.5), order)


def _association(counts: "sparse.csr_array[np.float32]") -> "sparse.csr_array[np.float32]":
    pairs = sparse.coo_array(counts)
    smoothed = counts.sum(axis=0) ** 0.75
    expected = counts.sum(axis=1)[pairs.row] * smoothed[pairs.col] / smoothed.sum()
    # Unlike positive pointwise mutual information, this keeps frequent neighbours such as "the".
    values = np.log1p(pairs.data / expected).astype(np.float32)
    return sparse.csr_array((values, (pairs.row, pairs.col)), counts.shape)

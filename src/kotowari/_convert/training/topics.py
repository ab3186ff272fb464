"""Word vectors for the converter's topics, from which words occur in the same passages."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from kotowari._convert.topics import VECTOR_SIZE, VECTOR_UNIT
from kotowari._learn.singular_vectors import leading_vectors
from kotowari._lm.class_model import Symbols
from kotowari._store.arrays import Buffers

_MIN_COUNT = 6
_MAX_FREQUENCY = 0.0015  # of all words: a commoner one has no topic
_MAX_ROWS = 65535
_CONTEXT_WORDS = 12_000
_PASSAGE_SENTENCES = 2
_STEP, _MOST_STEPS = 6, 21  # few values compress well


def train_topics(stream: Symbols, keys: Sequence[str]) -> Buffers:
    """The leading singular vectors of positive pointwise mutual information.

    `keys` has one for each word. Words with the same key share a vector, and an empty key has none.
    """
    rows = _vector_rows(stream, keys)
    vectors = VECTOR_UNIT * leading_vectors(_positive_pmi(stream, rows), VECTOR_SIZE)
    rounded = np.clip(np.rint(vectors / _STEP), -_MOST_STEPS, _MOST_STEPS) * _STEP
    packed = np.vstack([np.zeros(VECTOR_SIZE), rounded]).astype(np.int8, order="C")
    return {"rows": rows, "vectors": packed}


def _vector_rows(stream: Symbols, keys: Sequence[str]) -> NDArray[np.uint16]:
    """For each word its row, from 1 for the commonest, or 0 for none."""
    distinct, key_of = np.unique(keys, return_inverse=True)
    counts = np.bincount(key_of[stream], minlength=len(distinct))
    counts[(distinct == "") | (counts > _MAX_FREQUENCY * len(stream))] = 0
    kept = np.argsort(-counts, kind="stable")[: min(_MAX_ROWS, int((counts >= _MIN_COUNT).sum()))]
    rows = np.zeros(len(distinct), np.uint16)
    rows[kept] = np.arange(1, len(kept) + 1)
    return rows[key_of]


def _positive_pmi(stream: Symbols, rows: NDArray[np.uint16]) -> "sparse.csr_array[np.float32]":
    """Between each word and the commonest ones, by the passages that have both."""
    found = np.flatnonzero(rows[stream])
    passages = np.cumsum(stream == 0, dtype=np.int64)[found] // _PASSAGE_SENTENCES
    columns = rows[stream[found]].astype(np.int64) - 1
    occurs = sparse.csr_array((np.ones(len(found), np.float32), (passages, columns)))
    occurs.data[:] = 1
    together = sparse.coo_array(occurs.T @ occurs[:, :_CONTEXT_WORDS])
    word, context = together.row, together.col
    smoothed = np.bincount(context, together.data) ** 0.75
    expected = np.bincount(word, together.data)[word] * smoothed[context] / smoothed.sum()
    pmi = np.maximum(np.log(together.data / expected), 0) * (word != context)
    pmi /= np.sqrt(np.bincount(word, pmi**2) + 1e-9)[word]
    matrix = sparse.csr_array((pmi.astype(np.float32), (word, context)))
    matrix.eliminate_zeros()
    return matrix

"""Word vectors for the converter's topics, from which words share sentences."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from kotowari._convert.topics import VECTOR_SIZE, VECTOR_UNIT
from kotowari._learn.class_model import Symbols
from kotowari._store.arrays import Buffers

_MIN_COUNT = 6
_MAX_SHARE = 0.0015  # of all words: a commoner one has no topic
_MAX_ROWS = 65535
_CONTEXT_WORDS = 12_000
_SENTENCES_TOGETHER = 2
_POWER_ROUNDS = 4


def train_topics(stream: Symbols, subjects: Sequence[str]) -> Buffers:
    """The leading singular vectors of positive pointwise mutual information.

    Words with the same `subjects` entry share a vector, and an empty entry gets none.
    """
    names, subject_of = np.unique(subjects, return_inverse=True)
    counts = np.bincount(subject_of[stream], minlength=len(names))
    counts[(names == "") | (counts > _MAX_SHARE * len(stream))] = 0
    kept = np.argsort(-counts, kind="stable")[: min(_MAX_ROWS, int((counts >= _MIN_COUNT).sum()))]
    rows = np.zeros(len(names), np.uint16)
    rows[kept] = np.arange(1, len(kept) + 1)
    rows = rows[subject_of]

    found = np.flatnonzero(rows[stream])
    passages = np.cumsum(stream == 0)[found] // _SENTENCES_TOGETHER
    holds = sparse.csr_array((np.ones(len(found), np.float32), (passages, rows[stream[found]] - 1)))
    holds.data[:] = 1
    together = sparse.coo_array(holds.T @ holds[:, :_CONTEXT_WORDS])
    word, context = together.coords
    chances = np.bincount(context, together.data) ** 0.75
    expected = np.bincount(word, together.data)[word] * chances[context] / chances.sum()
    information = np.maximum(np.log(together.data / expected), 0) * (word != context)
    information /= np.sqrt(np.bincount(word, information**2) + 1e-9)[word]
    matrix = sparse.csr_array((information.astype(np.float32), (word, context)))
    matrix.eliminate_zeros()

    basis = np.random.default_rng(0).standard_normal((matrix.shape[1], 2 * VECTOR_SIZE), np.float32)
    for _ in range(_POWER_ROUNDS):
        basis = np.linalg.qr(matrix.T @ (matrix @ basis))[0]
    left, values, _ = np.linalg.svd(matrix @ basis, full_matrices=False)
    # The first direction is only frequency.
    vectors = (left * np.sqrt(values))[:, 1 : VECTOR_SIZE + 1]
    vectors -= vectors.mean(axis=0)
    vectors *= VECTOR_UNIT / np.linalg.norm(vectors, axis=1, keepdims=True)
    packed = np.vstack([np.zeros(VECTOR_SIZE), np.rint(vectors)]).astype(np.int8, order="C")
    return {"rows": rows, "vectors": packed}

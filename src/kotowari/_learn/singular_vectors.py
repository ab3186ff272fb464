"""Short vectors for the rows of a large sparse matrix."""

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

_POWER_ROUNDS = 4


def leading_vectors(matrix: "sparse.csr_array[np.float32]", size: int) -> NDArray[np.float32]:
    """A vector of length 1 for each row, by randomised SVD."""
    basis = np.random.default_rng(0).standard_normal((matrix.shape[1], 2 * size), np.float32)
    for _ in range(_POWER_ROUNDS):
        basis = np.linalg.qr(matrix.T @ (matrix @ basis)).Q
    left, values, _ = np.linalg.svd(matrix @ basis, full_matrices=False)
    # The first direction is only frequency.
    vectors: NDArray[np.float32] = (left * np.sqrt(values))[:, 1 : size + 1]
    vectors -= vectors.mean(axis=0)
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
    return vectors

"""Maximum entropy (multinomial logistic regression) under a Gaussian prior.

`features` has a row of feature numbers for each event, with -1 for none.
"""

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, sparse, special

from kotowari._learn.maxent_sums import add_gradient, add_scores

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
_ITERATIONS = 80
_SPARSE_ITERATIONS = 50


def fit_maxent(features: Integers, labels: Integers, classes: int, variance: float = 1.0) -> Floats:
    """Weights by feature and class."""
    support = sparse.csr_array(np.ones((features.max() + 1, classes)))
    return np.asarray(_fit(features, labels, support, variance, _ITERATIONS).toarray(), np.float64)


def fit_sparse_maxent(
    features: Integers, labels: Integers, classes: int, variance: float = 1.0
) -> sparse.csr_array:
    """The same with a weight only for each feature and class that occur together."""
    events, places = np.nonzero(features >= 0)
    pairs = (np.ones(len(events)), (features[events, places], labels[events]))
    support = sparse.csr_array(pairs, (int(features.max(initial=-1)) + 1, classes))
    return _fit(features, labels, support, variance, _SPARSE_ITERATIONS)


def fit_real_maxent(
    values: sparse.csr_array, labels: Integers, classes: int, variance: float = 1.0
) -> Floats:
    """Weights by feature and class, where `values` has a real number by event and feature."""
    events = np.arange(len(labels))
    scale = 1 / np.sqrt(1 / variance + values.power(2).sum(axis=0) / 20)[:, None]

    def loss(scaled: Floats) -> tuple[float, Floats]:
        weights = scaled.reshape(-1, classes) * scale
        log_probs = special.log_softmax(values @ weights, axis=1)
        excess = np.exp(log_probs)
        excess[events, labels] -= 1
        value = (weights**2).sum() / (2 * variance) - log_probs[events, labels].sum()
        return value, ((values.T @ excess + weights / variance) * scale).ravel()

    start, options = np.zeros(values.shape[1] * classes), {"maxiter": _ITERATIONS, "maxcor": 6}
    found = optimize.minimize(loss, start, jac=True, method="L-BFGS-B", options=options).x  # type: ignore[call-overload]
    return np.asarray(found.reshape(-1, classes) * scale, np.float64)


def log_probabilities(features: Integers, weights: sparse.csr_array) -> Floats:
    """By event and class."""
    scores = np.zeros((len(features), weights.shape[1]))
    add_scores(features.astype(np.int32), *_layout(weights), weights.data, scores)
    return np.asarray(special.log_softmax(scores, axis=1))


def _layout(matrix: sparse.csr_array) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    return matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32)


def _fit(
    features: Integers, labels: Integers, support: sparse.csr_array, variance: float, steps: int
) -> sparse.csr_array:
    numbers = features.astype(np.int32)
    offsets, columns = _layout(support)
    # Frequent features are far steeper than rare ones. Evening that out saves most of the steps.
    seen = np.bincount(features[features >= 0], minlength=support.shape[0])
    counts = (
        support.data if support.nnz < np.prod(support.shape) else np.repeat(seen, np.diff(offsets))
    )
    scale = 1 / np.sqrt(1 / variance + counts / 20)

    def loss(scaled: Floats) -> tuple[float, Floats]:
        weights = scaled * scale
        gradient = weights / variance
        value = add_gradient(numbers, labels, offsets, columns, weights, support.shape[1], gradient)
        return value + float(weights @ weights) / (2 * variance), gradient * scale

    found = np.zeros(support.nnz)
    if support.nnz:
        options = {"maxiter": steps, "maxcor": 6}
        found = optimize.minimize(loss, found, jac=True, method="L-BFGS-B", options=options).x  # type: ignore[call-overload]
    return sparse.csr_array((found * scale, columns, offsets), support.shape)

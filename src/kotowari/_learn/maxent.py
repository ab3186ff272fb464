"""Maximum entropy (multinomial logistic regression) under a Gaussian prior."""

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, sparse, special

_ITERATIONS = 80


def fit_maxent(
    features: NDArray[np.int64], labels: NDArray[np.int64], classes: int, variance: float = 1.0
) -> NDArray[np.float64]:
    """Weights by feature and class. `features` has a row of feature numbers for each event."""
    events, width = features.shape
    holds = sparse.csr_array(
        (np.ones(features.size), features.ravel(), np.arange(0, features.size + 1, width))
    )
    shape, picked = (holds.shape[1], classes), (np.arange(events), labels)

    def loss(flat: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
        logs = special.log_softmax(np.asarray(holds @ flat.reshape(shape), np.float64), axis=1)
        excess = np.exp(logs)
        excess[picked] -= 1
        value = flat @ flat / (2 * variance) - logs[picked].sum()
        return float(value), np.asarray(holds.T @ excess, np.float64).ravel() + flat / variance

    start = np.zeros(shape).ravel()
    best = optimize.minimize(
        loss, start, jac=True, method="L-BFGS-B", options={"maxiter": _ITERATIONS}
    )
    return best.x.reshape(shape)

import numpy as np
from numpy.typing import NDArray

def add_scores(
    features: NDArray[np.int32],
    offsets: NDArray[np.int32],
    columns: NDArray[np.int32],
    weights: NDArray[np.float64],
    scores: NDArray[np.float64],
) -> None: ...
def add_gradient(
    features: NDArray[np.int32],
    labels: NDArray[np.int64],
    offsets: NDArray[np.int32],
    columns: NDArray[np.int32],
    weights: NDArray[np.float64],
    classes: int,
    gradient: NDArray[np.float64],
) -> float: ...

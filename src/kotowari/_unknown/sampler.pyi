import numpy as np
from numpy.typing import NDArray

DAMPING: float

_Floats = NDArray[np.float64]
_Indices = NDArray[np.int64]

def gibbs(
    log_probs: _Floats, offsets: _Indices, affinities: _Floats, sweeps: int, seed: int
) -> _Floats: ...
def anneal(
    log_probs: _Floats, offsets: _Indices, affinities: _Floats, sweeps: int, seed: int
) -> _Indices: ...
def estimate(
    log_probs: _Floats,
    offsets: _Indices,
    affinities: _Floats,
    gold: _Indices,
    sweeps: int,
    seed: int,
) -> tuple[float, _Floats]: ...

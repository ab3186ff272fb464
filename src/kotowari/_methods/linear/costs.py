"""Scores as the integer costs that a model stores."""

import numpy as np
from numpy.typing import NDArray

SCALE = 256  # the cost of a score of -1: finer steps change no result and compress worse


def costs_of(scores: NDArray[np.float32]) -> NDArray[np.int16]:
    return np.clip(np.rint(scores * -SCALE), -32767, 32767).astype(np.int16)

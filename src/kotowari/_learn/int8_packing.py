"""Rounds a linear layer's weights to the arrays of an Int8Layer."""

import numpy as np
from numpy.typing import NDArray

from kotowari._learn.int8 import BLOCK, GROUP, LARGEST_WEIGHT
from kotowari._store.arrays import Buffers

_ZERO = 128  # the byte that stands for an input of 0


def pack_layer(weights: NDArray[np.float32], biases: NDArray[np.float32]) -> Buffers:
    """`weights` is by output and input. Each output has a scale of its own."""
    padding = -len(weights) % BLOCK
    weights = np.pad(weights, ((0, padding), (0, 0)))
    scales = np.maximum(abs(weights).max(axis=1), 1e-12) / LARGEST_WEIGHT
    rounded = np.rint(weights / scales[:, None]).astype(np.int8)
    blocks = rounded.reshape(len(weights) // BLOCK, BLOCK, -1, GROUP).transpose(0, 2, 1, 3)
    return {
        "weights": np.ascontiguousarray(blocks).ravel(),
        "offsets": _ZERO * rounded.sum(axis=1, dtype=np.int32),
        "scales": scales.astype(np.float32),
        "biases": np.pad(biases, (0, padding)).astype(np.float32),
    }

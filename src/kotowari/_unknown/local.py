"""The local model, P(tag | spelling and neighbours), by maximum entropy."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from kotowari._learn.maxent import fit_sparse_maxent, log_probabilities
from kotowari._store.arrays import Arrays, Buffers
from kotowari._unknown.features import Keys
from kotowari._unknown.stream import Indices

_UNIT = 256  # a weight of 1, as stored
_MIN_COUNT = 2
_NEGLIGIBLE = 0.04


@dataclass
class LocalModel:
    keys: Keys  # sorted
    weights: sparse.csr_array  # by key and label

    @staticmethod
    def fit(keys: Keys, labels: Indices, classes: int) -> "LocalModel":
        distinct, features, counts = np.unique(keys, return_inverse=True, return_counts=True)
        numbers = np.where(counts >= _MIN_COUNT, np.cumsum(counts >= _MIN_COUNT) - 1, -1)
        weights = fit_sparse_maxent(numbers[features].reshape(keys.shape), labels, classes)
        weights.data = np.rint(weights.data * _UNIT) / _UNIT * (abs(weights.data) > _NEGLIGIBLE)
        weights.eliminate_zeros()
        used = np.flatnonzero(np.diff(weights.indptr))
        return LocalModel(distinct[counts >= _MIN_COUNT][used], sparse.csr_array(weights[used]))

    def log_probabilities(self, keys: Keys) -> NDArray[np.float64]:
        at = np.searchsorted(self.keys, keys)
        is_known = np.append(self.keys, np.uint64(0))[at] == keys
        return log_probabilities(np.where(is_known & (at < len(self.keys)), at, -1), self.weights)

    def pack(self) -> Buffers:
        return {
            "keys": self.keys,
            "offsets": self.weights.indptr.astype(np.uint32),
            "lanes": self.weights.indices.astype(np.uint8),
            "weights": np.clip(self.weights.data * _UNIT, -32767, 32767).astype(np.int16),
        }

    @staticmethod
    def unpack(arrays: Arrays, classes: int) -> "LocalModel":
        keys = arrays.get("keys", "Q")
        columns = arrays.get("lanes", "B", below=classes)
        data = np.array(arrays.get("weights", "h", length=len(columns))) / _UNIT
        offsets = np.array(arrays.offsets("offsets", into=len(columns), rows=len(keys)), np.int32)
        arrays.require(offsets[0] == 0, "offsets")
        matrix = (data, np.array(columns, np.int32), offsets)
        return LocalModel(np.array(keys), sparse.csr_array(matrix, (len(keys), classes)))

"""Trains a Network by AdamW, with dropout of features and of hidden units."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from scipy import sparse, special

from kotowari._learn.classifier import UNIT
from kotowari._learn.classifier_examples import ClassifierExamples
from kotowari._learn.network import HIDDEN_UNITS, OUTPUT_SCALE
from kotowari._learn.weights import pack_weights
from kotowari._store.arrays import Buffers

Floats = NDArray[np.float32]
Integers = NDArray[np.int64]

_BATCH = 256  # ranking groups
_RATE = 0.004
_DECAY = 0.2
_FEATURE_DROPOUT = 0.15
_UNIT_DROPOUT = 0.1
_ALONE = 0.3  # the weight of an example's own yes or no, beside its rank
_NATS = 3  # in the margin that a linear learner aims for, so that the two scores add up


def train_network(examples: ClassifierExamples, seed: int, epochs: int, min_count: int) -> Buffers:
    """A feature gets a row once `min_count` ranking groups have it."""
    keys, answers, ends = examples.as_arrays()
    sizes = np.diff(ends, prepend=0)
    kept, features = _numbered(keys, np.repeat(np.arange(len(ends)), sizes), min_count)
    random = np.random.default_rng(seed)
    # The last row is the output layer.
    weights = 0.02 * random.standard_normal((len(kept) + 1, HIDDEN_UNITS), np.float32)
    weights[-1] *= 4
    optimizer = _AdamW(weights, epochs * -(-len(ends) // _BATCH))
    for groups in _batches(len(ends), epochs, random):
        counts = sizes[groups]
        members = np.repeat(ends[groups] - np.cumsum(counts), counts) + np.arange(counts.sum())
        present = np.repeat(
            _dropout(random, len(counts), keys.shape[1], _FEATURE_DROPOUT), counts, 0
        )
        inputs = _inputs(features[members], present, len(weights))
        mask = _dropout(random, len(members), HIDDEN_UNITS, _UNIT_DROPOUT)
        optimizer.step(gradient(weights, inputs, mask, answers[members], counts))
    return pack_network(kept, weights[:-1], weights[-1] / _NATS)


def pack_network(keys: NDArray[np.uint64], rows: Floats, output: Floats) -> Buffers:
    """The arrays of a Network. Each hidden unit is scaled to fill a byte."""
    steps = np.abs(rows).max(axis=0, initial=1e-3) / 127
    high, low = np.hsplit(np.rint(rows / steps).astype(np.int16), 2)
    scaled = np.rint(output * steps * UNIT * OUTPUT_SCALE).clip(-32767, 32767)
    return {**pack_weights(keys, high * 256 + (low & 255)), "output": scaled.astype(np.int16)}


def gradient(
    weights: Floats,
    inputs: sparse.csr_array,
    mask: Floats,
    answers: Integers,
    counts: Integers,
) -> Floats:
    """Of the log loss of each example alone and within its group. `counts` are by group."""
    sums = inputs @ weights
    mask = mask * (sums > 0)
    hidden = sums * mask
    scores = np.einsum("il,l->i", hidden, weights[-1])
    starts = np.cumsum(counts) - counts
    odds = np.exp(scores - np.repeat(np.maximum.reduceat(scores, starts), counts))
    ranked = odds / np.repeat(np.add.reduceat(odds, starts), counts) - answers
    errors = _ALONE * (special.expit(scores) - answers) + ranked * np.repeat(counts > 1, counts)
    errors = errors.astype(weights.dtype)
    gradients: Floats = inputs.T @ (mask * errors[:, None] * weights[-1])
    gradients[-1] = np.einsum("il,i->l", hidden, errors)
    return gradients


def _numbered(
    keys: NDArray[np.uint64], groups: Integers, min_count: int
) -> tuple[NDArray[np.uint64], Integers]:
    """The keys that are frequent enough, and each key's place among them, or -1."""
    distinct, places = np.unique(keys, return_inverse=True)
    places = places.reshape(keys.shape)
    pairs = np.unique(groups[:, None] * len(distinct) + places)
    is_kept = np.bincount(pairs % len(distinct)) >= min_count
    return distinct[is_kept], np.where(is_kept, np.cumsum(is_kept) - 1, -1)[places]


def _batches(count: int, epochs: int, random: np.random.Generator) -> Iterator[Integers]:
    for _ in range(epochs):
        order = random.permutation(count)
        yield from (order[at : at + _BATCH] for at in range(0, count, _BATCH))


def _dropout(random: np.random.Generator, rows: int, columns: int, rate: float) -> Floats:
    is_kept = random.random((rows, columns), np.float32) >= rate
    return is_kept.astype(np.float32) / np.float32(1 - rate)


def _inputs(features: Integers, present: Floats, width: int) -> sparse.csr_array:
    offsets = np.arange(len(features) + 1) * features.shape[1]
    cells = ((present * (features >= 0)).ravel(), np.maximum(features, 0).ravel(), offsets)
    return sparse.csr_array(cells, (len(features), width))


class _AdamW:
    """Changes `weights` in place, at a rate that falls to nothing over `steps`."""

    def __init__(self, weights: Floats, steps: int) -> None:
        self._weights, self._steps = weights, steps
        self._done = 0
        self._mean, self._square = np.zeros_like(weights), np.zeros_like(weights)

    def step(self, gradients: Floats) -> None:
        rate = _RATE * (1 - self._done / self._steps)
        self._done += 1
        self._mean *= 0.9
        self._mean += 0.1 * gradients + 1e-30  # not to sink into slow, subnormal numbers
        self._square *= 0.999
        self._square += 0.001 * gradients * gradients
        unbiased = (1 - 0.999**self._done) ** 0.5 / (1 - 0.9**self._done)
        self._weights *= 1 - rate * _DECAY
        self._weights -= rate * unbiased * self._mean / (np.sqrt(self._square) + 1e-6)

"""Estimates n-gram models, and packs them as the arrays of an NgramTable.

Either estimator interpolates each order with the one below. That is stored exactly, as the
probabilities of the n-grams seen and a back-off weight for each history.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import log

import numpy as np
from numpy.typing import NDArray

from kotowari._lm.ngram_counts import NgramCounts, SymbolRows, find_rows, group_rows
from kotowari._lm.ngram_table import COST_PER_NAT
from kotowari._store.arrays import Buffers

Floats = NDArray[np.float64]

_EM_ROUNDS = 30
BUCKETS = 12  # histories share a weight if their counts have the same power of two
_MAX_WEIGHT = 0.999


@dataclass
class Level:
    """The n-grams of one order.

    P(row) = discounted + backoff_weight * P(row without its first symbol).
    """

    rows: SymbolRows
    discounted: Floats
    backoff_weight: Floats


def cost_of(probability: float) -> int:
    return round(-log(probability) * COST_PER_NAT)


def to_costs(probabilities: Floats, step: int = 1) -> NDArray[np.int32]:
    """Minus the logarithm, in multiples of `step`: coarse costs compress better."""
    exact = -np.log(np.maximum(probabilities, 1e-300)) * COST_PER_NAT
    return np.array(np.rint(exact / step) * step, np.int32)


def _history_sums(rows: SymbolRows, values: NDArray[np.generic]) -> Floats:
    """For each row, the sum of `values` over the rows with its history."""
    groups = group_rows(rows[:, :-1])
    return np.bincount(groups, values.astype(np.float64))[groups].astype(np.float64)


def kneser_ney(ngrams: NgramCounts) -> list[Level]:
    """Interpolated Kneser-Ney with three discounts for each order, the lowest order first."""
    levels = []
    while True:
        rows, counts = ngrams.rows, ngrams.counts
        discounts = _discounts(counts)[np.minimum(counts, 3)]
        totals = _history_sums(rows, counts)
        discounted = (counts - discounts) / totals
        backoff_weight = _history_sums(rows, discounts) / totals
        levels.append(Level(rows=rows, discounted=discounted, backoff_weight=backoff_weight))
        if rows.shape[1] == 1:
            return levels[::-1]
        # Lower orders count the histories that they follow, but none precedes BOS.
        at_start = (rows[:, 1] == 0) & (rows.shape[1] > 2)
        ngrams = NgramCounts.of(rows[:, 1:], np.where(at_start, counts, 1))


def _discounts(counts: NDArray[np.int64]) -> Floats:
    """By count, from 0 to 3 or more: Chen and Goodman's estimates, smoothed and bounded."""
    seen = np.bincount(np.minimum(counts, 5), minlength=6)[1:5] + 1.0
    times = np.arange(1, 4)
    discounts = times - (times + 1) * seen[0] / (seen[0] + 2 * seen[1]) * seen[1:] / seen[:3]
    return np.concatenate([[0], np.clip(discounts, 0.1 * times, 0.95 * times)])


def deleted_interpolation(by_part: NgramCounts, symbols: int) -> list[Level]:
    """Relative frequencies, mixed with the weights that best predict each part from the rest.

    The first column of `by_part` numbers the parts of the corpus.
    """
    rows, counts = by_part.rows, by_part.counts
    order = rows.shape[1] - 1

    def in_other_parts(columns: SymbolRows) -> Floats:
        """For each row, the count of its `columns` in the other parts."""
        everywhere = group_rows(columns)
        here = group_rows(np.column_stack([rows[:, 0], columns]))
        others = np.bincount(everywhere, counts)[everywhere] - np.bincount(here, counts)[here]
        return others.astype(np.float64)

    frequencies, buckets = [], []
    for size in range(1, order + 1):
        history = in_other_parts(rows[:, -size:-1])
        if size > 2:
            history[rows[:, 1 - size] == 0] = 0  # nothing precedes BOS
        frequencies.append(in_other_parts(rows[:, -size:]) / np.maximum(history, 1))
        buckets.append(bucket_of(history))
    weights = fit_interpolation(frequencies, buckets, counts, 1 / symbols)
    levels = []
    for size in range(1, order + 1):
        ngrams = by_part.last(size)
        totals = _history_sums(ngrams.rows, ngrams.counts)
        weight = weights[size - 1, bucket_of(totals)]
        discounted = weight * ngrams.counts / totals
        levels.append(Level(rows=ngrams.rows, discounted=discounted, backoff_weight=1 - weight))
    return levels


def bucket_of(counts: Floats) -> NDArray[np.int64]:
    return np.minimum(np.frexp(counts)[1], BUCKETS - 1).astype(np.int64)


def fit_interpolation(
    frequencies: Sequence[Floats],
    buckets: Sequence[NDArray[np.int64]],
    counts: NDArray[np.int64],
    floor: float | Floats,
) -> Floats:
    """EM for the weights in P[k] = w * frequencies[k] + (1 - w) * P[k - 1], P[-1] = `floor`.

    The result is indexed by level and bucket. Bucket 0 is for unseen histories, and has weight 0.
    """
    weights = np.full((len(frequencies), BUCKETS), 0.5)
    weights[:, 0] = 0
    for _ in range(_EM_ROUNDS):
        mixed = [np.full(len(counts), floor)]
        for level, (frequency, bucket) in enumerate(zip(frequencies, buckets, strict=True)):
            mixed.append(mixed[-1] + weights[level, bucket] * (frequency - mixed[-1]))
        # Times a term of P[level], this gives the expected count of that term.
        scale = counts / mixed[-1]
        for level in reversed(range(len(frequencies))):
            bucket = buckets[level]
            weight = weights[level, bucket]
            used = np.bincount(bucket, scale * weight * frequencies[level], BUCKETS)
            visited = np.bincount(bucket, scale * mixed[level + 1], BUCKETS)
            scale = scale * (1 - weight)
            weights[level, 1:] = np.minimum((used + 0.05) / (visited + 0.1), _MAX_WEIGHT)[1:]
    return weights


def fit_mixture(probabilities: Floats) -> Floats:
    """EM for the weights of models that gave these probabilities, a row for each event."""
    weights = np.full(probabilities.shape[1], 1 / probabilities.shape[1])
    for _ in range(_EM_ROUNDS):
        joint = probabilities * weights
        weights = (joint / joint.sum(axis=1, keepdims=True)).mean(axis=0)
    return weights


def unigram_probabilities(lowest: Level, symbols: int) -> Floats:
    """Below the lowest order lies the uniform distribution."""
    unigrams = np.full(symbols, lowest.backoff_weight[0] / symbols)
    unigrams[lowest.rows[:, 0]] += lowest.discounted
    return unigrams


def _predecessor_masks(bigrams: SymbolRows, symbols: int) -> NDArray[np.uint64]:
    """For each symbol, bit `s % 64` of every symbol `s` that precedes it."""
    previous, current = bigrams.T
    # Both operands must have 64 bits: before NumPy 2, a scalar's type does not widen an array's.
    bits = np.uint64(1) << (previous % 64).astype(np.uint64)
    masks = np.zeros(symbols, np.uint64)
    np.bitwise_or.at(masks, current, bits)
    return masks


def _joined(arrays: Sequence[NDArray[np.integer]]) -> NDArray[np.int64]:
    return np.concatenate([np.zeros(0, np.int64), *arrays])


def pack_ngrams(
    levels: Sequence[Level], symbols: int, *, min_gain: float = 0, step: int = 1
) -> Buffers:
    """N-grams whose loss would raise the cross-entropy by under `min_gain` are left out."""
    # The n-grams kept at the order below, with P(last symbol | history) and P(whole n-gram).
    rows = np.arange(symbols, dtype=np.uint32)[:, None]
    conditional = joint = unigram_probabilities(levels[0], symbols)
    # The table's arrays, an item for each order.
    sizes = [symbols]
    costs = [to_costs(conditional, step)]
    last_symbols, backoffs, children, suffix_nodes = [], [], [], []
    predecessors = np.zeros(symbols, np.uint64)
    for order, level in enumerate(levels[1:], 2):
        histories = find_rows(rows, level.rows[:, :-1])
        suffixes = find_rows(rows, level.rows[:, 1:])
        # A row whose history or suffix was left out gets index -1, and is dropped below.
        lower = np.append(conditional, 1)[suffixes]
        interpolated = level.discounted + level.backoff_weight * lower
        joint = np.append(joint, 0)[histories] * interpolated
        gain = joint * np.log(interpolated / (level.backoff_weight * lower))
        kept = (histories >= 0) & (suffixes >= 0) & (gain >= min_gain)
        if order > 2:
            kept &= level.rows[:, 1] != 0  # nothing precedes BOS
        histories = histories[kept]
        conditional = interpolated[kept]
        joint = joint[kept]

        # Each history's back-off weight is set so that what is left still sums to one.
        remainder = 1 - np.bincount(histories, conditional, len(rows))
        lower_remainder = 1 - np.bincount(histories, lower[kept], len(rows))
        weights = np.maximum(remainder, 1e-12) / np.maximum(lower_remainder, 1e-12)
        backoffs.append(to_costs(weights, step))
        children.append(sum(sizes) + np.searchsorted(histories, np.arange(len(rows))))
        if 2 < order < len(levels):
            suffix_nodes.append(sum(sizes[:-1]) + suffixes[kept])

        rows = level.rows[kept]
        if order == 2:
            predecessors = _predecessor_masks(rows, symbols)
        last_symbols.append(rows[:, -1])
        costs.append(to_costs(conditional, step))
        sizes.append(len(rows))
    return {
        "predecessors": predecessors,
        "sizes": np.array(sizes, np.uint32),
        "symbols": _joined(last_symbols).astype(np.uint32),
        "costs": np.clip(_joined(costs), 0, 65535).astype(np.uint16),
        "backoffs": np.clip(_joined(backoffs), -32767, 32767).astype(np.int16),
        "children": np.append(_joined(children), sum(sizes)).astype(np.uint32),
        "suffixes": _joined(suffix_nodes).astype(np.uint32),
    }

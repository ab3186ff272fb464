"""Estimates n-gram models, and packs them as the arrays of an NgramTable.

Either estimator interpolates each order with the one below. That is stored exactly, as the
probabilities of the n-grams seen and a back-off weight for each history.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from kotowari._learn.ngram_table import COST_PER_NAT
from kotowari._learn.tally import Rows, Tally, find_rows, group_rows
from kotowari._store.arrays import Buffers

Floats = NDArray[np.float64]

_EM_ROUNDS = 30
BUCKETS = 12  # histories share a weight if their counts have the same power of two
_MAX_WEIGHT = 0.999


@dataclass
class Level:
    """The n-grams of one order: P(row) = own + lower_share * P(row without its first symbol)."""

    rows: Rows
    own: Floats
    lower_share: Floats


def to_costs(probabilities: Floats, step: int = 1) -> NDArray[np.int32]:
    """Minus the logarithm, in multiples of `step`: coarse costs compress better."""
    exact = -np.log(np.maximum(probabilities, 1e-300)) * COST_PER_NAT
    return np.array(np.rint(exact / step) * step, np.int32)


def _history_sums(rows: Rows, values: NDArray[np.generic]) -> Floats:
    """For each row, the sum of `values` over the rows with its history."""
    groups = group_rows(rows[:, :-1])
    return np.bincount(groups, values.astype(np.float64))[groups].astype(np.float64)


def kneser_ney(tally: Tally) -> list[Level]:
    """Interpolated Kneser-Ney with three discounts for each order, the lowest order first."""
    levels = []
    while True:
        rows, counts = tally.rows, tally.counts
        discounts = _discounts(counts)[np.minimum(counts, 3)]
        totals = _history_sums(rows, counts)
        own, rest = (counts - discounts) / totals, _history_sums(rows, discounts) / totals
        levels.append(Level(rows, own, rest))
        if rows.shape[1] == 1:
            return levels[::-1]
        # Lower orders count the histories that they follow, but none precedes a sentence's start.
        at_start = (rows[:, 1] == 0) & (rows.shape[1] > 2)
        tally = Tally.of(rows[:, 1:], np.where(at_start, counts, 1))


def _discounts(counts: NDArray[np.int64]) -> Floats:
    seen = np.bincount(np.minimum(counts, 5), minlength=6)[1:5] + 1.0
    times = np.arange(1, 4)
    discounts = times - (times + 1) * seen[0] / (seen[0] + 2 * seen[1]) * seen[1:] / seen[:3]
    return np.concatenate([[0], np.clip(discounts, 0.1 * times, 0.95 * times)])


def deleted_interpolation(by_part: Tally, symbols: int) -> list[Level]:
    """Relative frequencies, mixed with the weights that best predict each part from the rest.

    The first column of `by_part` numbers the parts of the corpus.
    """
    rows, counts = by_part.rows, by_part.counts
    order = rows.shape[1] - 1

    def elsewhere(columns: Rows) -> Floats:
        everywhere, here = group_rows(columns), group_rows(np.column_stack([rows[:, 0], columns]))
        others = np.bincount(everywhere, counts)[everywhere] - np.bincount(here, counts)[here]
        return others.astype(np.float64)

    frequencies, buckets = [], []
    for size in range(1, order + 1):
        history = elsewhere(rows[:, -size:-1])
        if size > 2:
            history[rows[:, 1 - size] == 0] = 0  # nothing precedes a sentence's start
        frequencies.append(elsewhere(rows[:, -size:]) / np.maximum(history, 1))
        buckets.append(bucket_of(history))
    weights = fit_interpolation(frequencies, buckets, counts, 1 / symbols)
    levels = []
    for size in range(1, order + 1):
        tally = by_part.last(size)
        totals = _history_sums(tally.rows, tally.counts)
        weight = weights[size - 1, bucket_of(totals)]
        levels.append(Level(tally.rows, weight * tally.counts / totals, 1 - weight))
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
        reach = counts / mixed[-1]
        for level in reversed(range(len(frequencies))):
            bucket, weight = buckets[level], weights[level, buckets[level]]
            used = np.bincount(bucket, reach * weight * frequencies[level], BUCKETS)
            visited = np.bincount(bucket, reach * mixed[level + 1], BUCKETS)
            reach = reach * (1 - weight)
            weights[level, 1:] = np.minimum((used + 0.05) / (visited + 0.1), _MAX_WEIGHT)[1:]
    return weights


def fit_mixture(probabilities: Floats) -> Floats:
    """EM for the weights of models that gave these probabilities, a row for each event."""
    weights = np.full(probabilities.shape[1], 1 / probabilities.shape[1])
    for _ in range(_EM_ROUNDS):
        shares = probabilities * weights
        weights = (shares / shares.sum(axis=1, keepdims=True)).mean(axis=0)
    return weights


def unigram_probabilities(lowest: Level, symbols: int) -> Floats:
    """Below the lowest order lies the uniform distribution."""
    unigrams = np.full(symbols, lowest.lower_share[0] / symbols)
    unigrams[lowest.rows[:, 0]] += lowest.own
    return unigrams


def pack_ngrams(
    levels: Sequence[Level], symbols: int, *, least_gain: float = 0, step: int = 1
) -> Buffers:
    """N-grams whose loss would raise the cross-entropy by under `least_gain` are left out."""
    unigrams = unigram_probabilities(levels[0], symbols)
    rows, probabilities = np.arange(symbols, dtype=np.uint32)[:, None], unigrams
    joint = unigrams
    parts: dict[str, list[NDArray[np.generic]]] = {
        "symbols": [],
        "costs": [to_costs(unigrams, step)],
        "backoffs": [],
        "children": [],
        "suffixes": [np.zeros(0)],
    }
    sizes, predecessors = [symbols], np.zeros(symbols, np.uint64)
    for size, level in enumerate(levels[1:], 2):
        histories, suffixes = (
            find_rows(rows, level.rows[:, :-1]),
            find_rows(rows, level.rows[:, 1:]),
        )
        # A row whose history or suffix was left out gets index -1, and is dropped below.
        lower = np.append(probabilities, 1)[suffixes]
        mixed = level.own + level.lower_share * lower
        chance = np.append(joint, 0)[histories] * mixed
        gain = chance * np.log(mixed / (level.lower_share * lower))
        kept = (histories >= 0) & (suffixes >= 0) & (gain >= least_gain)
        if size > 2:
            kept &= level.rows[:, 1] != 0
        histories, lower, mixed = histories[kept], lower[kept], mixed[kept]
        left = 1 - np.bincount(histories, mixed, len(rows))
        left_below = 1 - np.bincount(histories, lower, len(rows))
        backoffs = np.maximum(left, 1e-12) / np.maximum(left_below, 1e-12)
        parts["backoffs"].append(to_costs(backoffs, step))
        parts["children"].append(sum(sizes) + np.searchsorted(histories, np.arange(len(rows))))
        if 2 < size < len(levels):
            parts["suffixes"].append(sum(sizes[:-1]) + suffixes[kept])
        rows, probabilities, joint = level.rows[kept], mixed, chance[kept]
        if size == 2:
            np.bitwise_or.at(predecessors, rows[:, 1], np.uint64(1) << (rows[:, 0] % 64))
        parts["symbols"].append(rows[:, -1])
        parts["costs"].append(to_costs(mixed, step))
        sizes.append(len(rows))
    parts["children"].append(np.array([sum(sizes)]))

    def joined(name: str) -> NDArray[np.generic]:
        return np.concatenate([np.zeros(0, np.int64), *parts[name]])

    return {
        "predecessors": predecessors,
        "sizes": np.array(sizes, np.uint32),
        "symbols": joined("symbols").astype(np.uint32),
        "costs": np.clip(joined("costs"), 0, 65535).astype(np.uint16),
        "backoffs": np.clip(joined("backoffs"), -32767, 32767).astype(np.int16),
        "children": joined("children").astype(np.uint32),
        "suffixes": joined("suffixes").astype(np.uint32),
    }

"""A grown tree's distributions: each node's frequencies, mixed with its parent's distribution."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]
Floats = NDArray[np.float64]

SIZE_BUCKETS = 24  # nodes share a weight if their sizes have the same power of two
_ROUNDS = 25
_FIRST_WEIGHT = 0.4


@dataclass
class TreeEvents:
    """One event for each training word."""

    answers: NDArray[np.uint32]  # by event and slot: the question that says yes
    slots: Integers  # by question
    labels: NDArray[np.uint16]  # by event: its class
    class_count: int


class DecisionTree:
    """The arrays of `grow`, with the counts of the events `rows`. All are by node."""

    def __init__(
        self, questions: Integers, children: Integers, events: TreeEvents, rows: Integers
    ) -> None:
        self.questions = questions
        self.children = children
        inner = np.flatnonzero(questions >= 0)
        self.parents = np.zeros(len(questions), np.int64)
        self.parents[children[inner]] = self.parents[children[inner] + 1] = inner
        self.counts = np.zeros((len(questions), events.class_count))
        np.add.at(self.counts, (self.leaves_of(events, rows), events.labels[rows]), 1)
        for node in inner[::-1]:
            self.counts[node] = self.counts[children[node]] + self.counts[children[node] + 1]
        self.sizes = self.counts.sum(axis=1)
        self.frequencies = self.counts / np.maximum(self.sizes, 1)[:, None]
        self.buckets = np.minimum(np.frexp(self.sizes)[1], SIZE_BUCKETS - 1)

    def leaves_of(self, events: TreeEvents, rows: Integers) -> Integers:
        nodes = np.zeros(len(rows), np.int64)
        active = np.arange(len(rows))
        while len(active := active[self.questions[nodes[active]] >= 0]):
            asked = self.questions[nodes[active]]
            is_yes = events.answers[rows[active], events.slots[asked]] == asked
            nodes[active] = self.children[nodes[active]] + is_yes
        return nodes

    def smoothed(self, weights: Floats) -> Floats:
        """By node and class. The root is mixed with the uniform distribution."""
        result: Floats = np.empty_like(self.frequencies)
        own = np.where(self.sizes > 0, weights[self.buckets], 0)
        for node, parent in enumerate(self.parents):
            above = result[parent] if node else 1 / result.shape[1]
            result[node] = own[node] * self.frequencies[node] + (1 - own[node]) * above
        return result


def fit_weights(trees: list[tuple[DecisionTree, TreeEvents, Integers]]) -> Floats:
    """EM on each tree's held-out rows, for the weight of a node's own frequencies by bucket."""
    weights = np.full(SIZE_BUCKETS, _FIRST_WEIGHT)
    held_out = []
    for tree, events, rows in trees:
        counts = np.zeros_like(tree.counts)
        np.add.at(counts, (tree.leaves_of(events, rows), events.labels[rows]), 1)
        held_out.append((tree, counts))
    for _ in range(_ROUNDS):
        # Expected counts of the events that reach a bucket, and that its own frequencies explain.
        # One imagined event keeps an empty bucket at the first weight.
        visited = np.ones(SIZE_BUCKETS)
        used = np.full(SIZE_BUCKETS, _FIRST_WEIGHT)
        for tree, counts in held_out:
            smoothed = tree.smoothed(weights)
            own = weights[tree.buckets]
            # By node and class: the held-out weight that comes up to it, over its probability.
            reach = counts / smoothed
            for node in range(len(own) - 1, 0, -1):
                reach[tree.parents[node]] += reach[node] * (1 - own[node])
            used += np.bincount(
                tree.buckets, own * (reach * tree.frequencies).sum(axis=1), SIZE_BUCKETS
            )
            visited += np.bincount(tree.buckets, (reach * smoothed).sum(axis=1), SIZE_BUCKETS)
        weights = np.clip(used / visited, 1e-3, 0.98)
    return weights

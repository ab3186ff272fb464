"""A grown tree's distributions: each node's frequencies, mixed with its parent's distribution."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

BUCKETS = 24  # nodes share a weight if their sizes have the same power of two
_ROUNDS = 25


@dataclass
class Events:
    answers: NDArray[np.uint32]  # by event and slot: the question that says yes
    slots: Ints  # by question
    labels: NDArray[np.uint16]
    classes: int


class Tree:
    def __init__(self, questions: Ints, children: Ints, events: Events, rows: Ints) -> None:
        self.questions, self.children = questions, children
        inner = np.flatnonzero(questions >= 0)
        self.parents = np.zeros(len(questions), np.int64)
        self.parents[children[inner]] = self.parents[children[inner] + 1] = inner
        self.counts = np.zeros((len(questions), events.classes))
        np.add.at(self.counts, (self.leaves_of(events, rows), events.labels[rows]), 1)
        for node in inner[::-1]:
            self.counts[node] = self.counts[children[node]] + self.counts[children[node] + 1]
        self.sizes = self.counts.sum(axis=1)
        self.frequencies = self.counts / np.maximum(self.sizes, 1)[:, None]
        self.buckets = np.minimum(np.frexp(self.sizes)[1], BUCKETS - 1)

    def leaves_of(self, events: Events, rows: Ints) -> Ints:
        nodes, active = np.zeros(len(rows), np.int64), np.arange(len(rows))
        while len(active := active[self.questions[nodes[active]] >= 0]):
            asked = self.questions[nodes[active]]
            is_yes = events.answers[rows[active], events.slots[asked]] == asked
            nodes[active] = self.children[nodes[active]] + is_yes
        return nodes

    def smoothed(self, weights: Floats) -> Floats:
        result: Floats = np.empty_like(self.frequencies)
        own = np.where(self.sizes > 0, weights[self.buckets], 0)
        for node, parent in enumerate(self.parents):
            above = result[parent] if node else 1 / result.shape[1]
            result[node] = own[node] * self.frequencies[node] + (1 - own[node]) * above
        return result


def fit_weights(trees: list[tuple[Tree, Events, Ints]]) -> Floats:
    """EM on each tree's held-out rows, for the weight of a node's own frequencies by bucket."""
    weights = np.full(BUCKETS, 0.4)
    held_out = []
    for tree, events, rows in trees:
        counts = np.zeros_like(tree.counts)
        np.add.at(counts, (tree.leaves_of(events, rows), events.labels[rows]), 1)
        held_out.append((tree, counts))
    for _ in range(_ROUNDS):
        used, visited = np.full(BUCKETS, 0.4), np.ones(BUCKETS)
        for tree, counts in held_out:
            smoothed, own = tree.smoothed(weights), weights[tree.buckets]
            # By node and class: the held-out weight that comes up to it, over its probability.
            reach = counts / smoothed
            for node in range(len(own) - 1, 0, -1):
                reach[tree.parents[node]] += reach[node] * (1 - own[node])
            used += np.bincount(tree.buckets, own * (reach * tree.frequencies).sum(axis=1), BUCKETS)
            visited += np.bincount(tree.buckets, (reach * smoothed).sum(axis=1), BUCKETS)
        weights = np.clip(used / visited, 1e-3, 0.98)
    return weights

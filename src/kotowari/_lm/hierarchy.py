"""A binary hierarchy of words, by mutual information between neighbours."""

import numpy as np

from kotowari._lm.class_model import Symbols
from kotowari._lm.clustering import cluster
from kotowari._lm.ngram_counts import NgramCounts

MAX_DEPTH = 15
_ROUNDS = 6


def word_paths(bigrams: NgramCounts, word_count: int, classes: int) -> Symbols:
    """Each word's path from the root, as bits after a leading 1. Words 0 and 1 get none.

    Words are put in flat classes, and the classes are then halved again and again, each time so as
    to keep the most information.
    """
    counts = bigrams.totals(word_count)
    ranked = (2 + np.argsort(-counts[2:], kind="stable")).astype(np.uint32)
    classes = max(1, min(classes, len(ranked)))
    class_of = np.minimum(np.arange(word_count), 2).astype(np.uint32)
    class_of[ranked] += np.minimum(np.arange(len(ranked)), classes - 1).astype(np.uint32)
    class_of = cluster(bigrams, class_of, ranked, 2, 2 + classes, _ROUNDS)

    by_class = bigrams.mapped(class_of)
    size = classes + 2
    class_counts = by_class.totals(size)
    paths = np.zeros(size, np.uint32)
    members = (2 + np.argsort(-class_counts[2:], kind="stable")).astype(np.uint32)
    waiting = [(1, members[class_counts[members] > 0])]
    while waiting:
        path, members = waiting.pop()
        paths[members] = path
        if len(members) < 2 or path.bit_length() > MAX_DEPTH:
            continue
        # The members choose between two new classes, while every other class stays as it is.
        halves = np.arange(size, dtype=np.uint32)
        halves[members] = size + np.arange(len(members)) % 2
        touches = np.isin(by_class.rows, members).any(axis=1)
        nearby = NgramCounts(by_class.rows[touches], by_class.counts[touches])
        in_second = cluster(nearby, halves, members, size, size + 2, _ROUNDS)[members] > size
        if in_second.any() and not in_second.all():
            waiting += [(2 * path, members[~in_second]), (2 * path + 1, members[in_second])]
    return paths[class_of]

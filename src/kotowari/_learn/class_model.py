"""Word classes for a language model, and the arrays of one part of a LanguageModel.

Word 0 is the sentence boundary, and words 1 to T stand for the unknown words of each tag.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from kotowari._learn.clustering import cluster
from kotowari._learn.smoothing import Level, pack_ngrams, to_costs
from kotowari._learn.tally import Counts, Tally
from kotowari._store.arrays import Buffers

Symbols = NDArray[np.uint32]


def word_classes(
    bigrams: Tally, word_tags: Symbols, tag_count: int, classes: int, min_count: int, rounds: int
) -> Symbols:
    """A class for each word: one of `classes` found by mutual information.

    Unknown words keep a class for each tag, and so do words too rare to be placed.
    """
    counts = bigrams.totals(len(word_tags))
    first_known = tag_count + 1
    homes = np.concatenate([np.arange(first_known), first_known + word_tags[first_known:]])
    ranked = first_known + np.argsort(-counts[first_known:], kind="stable")
    movable = ranked[counts[ranked] >= min_count].astype(np.uint32)
    # The matrix of class pairs has room only for the classes in use.
    used, compact = np.unique(np.where(counts > 0, homes, 0), return_inverse=True)
    first = len(used)
    compact[movable[:classes]] = first + np.arange(len(movable[:classes]))
    found = cluster(bigrams, compact.astype(np.uint32), movable, first, first + classes, rounds)
    homes[movable] = first_known + tag_count + found[movable] - first
    return np.unique(homes, return_inverse=True)[1].astype(np.uint32)


def costs_in_class(classes: Symbols, counts: Counts, step: int) -> NDArray[np.int32]:
    shares = np.maximum(counts, 1e-3)
    return to_costs(shares / np.bincount(classes, shares)[classes], step)


def pack_part(
    levels: Sequence[Level], classes: Symbols, counts: Counts, least_gain: float = 0, step: int = 1
) -> Buffers:
    """P(word | history) = P(class | earlier classes) * P(word | class), by relative frequency."""
    return {
        "classes": classes,
        "word_costs": np.minimum(costs_in_class(classes, counts, step), 65535).astype(np.uint16),
        **pack_ngrams(levels, int(classes.max()) + 1, least_gain=least_gain, step=step),
    }

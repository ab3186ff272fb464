"""Word classes for a language model, and the arrays of one component of a LanguageModel.

Word 0 is BOS and EOS, and words 1 to T stand for the unknown words of each tag.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from kotowari._lm.clustering import cluster
from kotowari._lm.ngram_counts import CountArray, NgramCounts
from kotowari._lm.smoothing import Level, pack_ngrams, to_costs
from kotowari._store.arrays import Buffers

Symbols = NDArray[np.uint32]


def word_classes(
    bigrams: NgramCounts,
    word_tags: Symbols,
    tag_count: int,
    classes: int,
    min_count: int,
    rounds: int,
) -> Symbols:
    """A class for each word: one of `classes` found by mutual information.

    Unknown words keep a class for each tag, and so do words too rare to be placed.
    """
    counts = bigrams.totals(len(word_tags))
    first_known = tag_count + 1
    class_of = np.concatenate([np.arange(first_known), first_known + word_tags[first_known:]])
    ranked = first_known + np.argsort(-counts[first_known:], kind="stable")
    movable = ranked[counts[ranked] >= min_count].astype(np.uint32)
    # The matrix of class pairs has room only for the classes in use.
    used, compact = np.unique(np.where(counts > 0, class_of, 0), return_inverse=True)
    first = len(used)
    # The commonest words each start a class of their own.
    compact[movable[:classes]] = first + np.arange(len(movable[:classes]))
    found = cluster(bigrams, compact.astype(np.uint32), movable, first, first + classes, rounds)
    class_of[movable] = first_known + tag_count + found[movable] - first
    return np.unique(class_of, return_inverse=True)[1].astype(np.uint32)


def costs_in_class(classes: Symbols, counts: CountArray, step: int) -> NDArray[np.int32]:
    """The cost of each word given its class."""
    floored = np.maximum(counts, 1e-3)
    return to_costs(floored / np.bincount(classes, floored)[classes], step)


def pack_component(
    levels: Sequence[Level],
    classes: Symbols,
    counts: CountArray,
    min_gain: float = 0,
    step: int = 1,
) -> Buffers:
    """P(word | history) = P(class | earlier classes) * P(word | class), by relative frequency."""
    return {
        "classes": classes,
        "word_costs": np.minimum(costs_in_class(classes, counts, step), 65535).astype(np.uint16),
        **pack_ngrams(levels, int(classes.max()) + 1, min_gain=min_gain, step=step),
    }

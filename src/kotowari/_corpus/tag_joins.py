"""Learns from a corpus which tags attach to their neighbours."""

from collections import Counter
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from kotowari._corpus.joins import JOINS_LEFT, JOINS_RIGHT
from kotowari._formats.corpus import Corpus

# How often a group of tags must share a bunsetsu with its neighbour on that side.
_MIN_FRACTIONS = {JOINS_LEFT: 0.85, JOINS_RIGHT: 0.98}


def tag_joins(corpus: Corpus, tag_ids: Mapping[tuple[str, ...], int]) -> NDArray[np.uint8]:
    """How each tag attaches to its neighbours in the corpus's bunsetsu. Without them, none does."""
    seen: Counter[tuple[int, tuple[str, ...]]] = Counter()
    joined: Counter[tuple[int, tuple[str, ...]]] = Counter()
    pairs = []
    for sentence in corpus.sentences:
        firsts = {bunsetsu.first_word for bunsetsu in sentence.bunsetsu}
        groups = [word.tag.group for word in sentence.words] if firsts else []
        pairs += [(groups[at - 1], groups[at], at not in firsts) for at in range(1, len(groups))]
    for _, right, is_joined in pairs:
        seen[JOINS_LEFT, right] += 1
        joined[JOINS_LEFT, right] += is_joined
    for left, right, is_joined in pairs:
        # A join that the right word explains is no evidence about the left one.
        if joined[JOINS_LEFT, right] <= _MIN_FRACTIONS[JOINS_LEFT] * seen[JOINS_LEFT, right]:
            seen[JOINS_RIGHT, left] += 1
            joined[JOINS_RIGHT, left] += is_joined
    joins = np.zeros(len(tag_ids), np.uint8)
    for fields, tag in tag_ids.items():
        group = fields[:2]
        for side, fraction in _MIN_FRACTIONS.items():
            if joined[side, group] > fraction * seen[side, group]:
                joins[tag] |= side
    return joins

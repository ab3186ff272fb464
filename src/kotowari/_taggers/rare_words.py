"""The unknown-word model of the generative methods: the arrays of Morphemes.

A morpheme is a spelling with a tag. It is known if two parts of the corpus have it. Any other is
predicted as its tag's unknown word, and then picked from the dictionary or spelled out.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from math import exp
from typing import Any

import numpy as np

from kotowari._convert.building import cost_of
from kotowari._learn.ngram_table import COST_PER_NAT
from kotowari._learn.speller import Speller
from kotowari._learn.speller_training import train_speller
from kotowari._store.arrays import Arrays, Buffers, prefixed
from kotowari._taggers.vocabulary import Gloss

_UNSEEN_READING_COUNT = 0.1
_RECURRING_SHARE = 0.3  # of unknown words, which are ones that a single part of the corpus had
_SPELLING_POWER = 0.5


Key = tuple[str, int]  # spelling and tag


@dataclass(slots=True)
class Morpheme:
    glosses: list[Gloss]
    readings: dict[str, int] = field(default_factory=dict)  # as counted in the tagged corpus
    is_listed: bool = False  # in a dictionary

    def reading_shares(self) -> dict[str, float]:
        """P(reading | morpheme)."""
        counts = {reading: _UNSEEN_READING_COUNT for _, reading in self.glosses} | self.readings
        total = sum(counts.values())
        return {reading: count / total for reading, count in counts.items()}


class RareWords:
    """`known` gives the symbols of the known morphemes."""

    def __init__(
        self,
        lexicon: Mapping[Key, Morpheme],
        known: Mapping[Key, int],
        counts: Mapping[Key, int],
        tag_count: int,
    ) -> None:
        rare = {key: count for key, count in counts.items() if key not in known and key[0]}
        totals = [0] * tag_count
        for key, count in counts.items():
            totals[key[1]] += count * (key not in known)
        self._known = known
        self.unlisted = {
            key: count
            for key, count in rare.items()
            if key not in lexicon or not lexicon[key].is_listed
        }
        self.costs, self._unlisted_costs = _rare_costs(lexicon, known, rare, totals)

    def pack(self, entries: Sequence[Key], open_tags: Iterable[int]) -> Buffers:
        spellings = defaultdict(list)
        for text, tag in sorted(self.unlisted):
            spellings[tag].append(text)
        words = [self._known.get(key, key[1] + 1) for key in entries]
        buffers: dict[str, Any] = {
            "entry_words": np.array(words, np.uint32),
            "entry_costs": np.array([self.costs.get(key, 0) for key in entries], np.uint16),
            "unlisted_costs": np.array(self._unlisted_costs, np.uint16),
            **prefixed("spellers.other", train_speller(sorted({t for t, _ in self.unlisted}))),
        }
        for tag in set(open_tags):
            buffers |= prefixed(f"spellers.{tag}", train_speller(spellings[tag]))
        return buffers


def _rare_costs(
    lexicon: Mapping[Key, Morpheme],
    known: Mapping[Key, int],
    rare: Mapping[Key, int],
    totals: list[int],
) -> tuple[dict[Key, int], list[int]]:
    """The cost of each entry that is not known, and by tag the cost of spelling a word instead.

    A tag's unknown word is a rare word of the corpus again, a dictionary word, or spelled out.
    Dictionary words are weighted by a character model, as most odd spellings are never used.
    """
    speller = Speller(Arrays(train_speller(sorted({text for text, _ in (*known, *rare)}))))
    weights = {
        key: exp(-_SPELLING_POWER * min(speller.cost(key[0]) / COST_PER_NAT, 100))
        for key, morpheme in lexicon.items()
        if key not in known and morpheme.is_listed
    }
    total_weights: dict[int, float] = defaultdict(float)
    for key, weight in weights.items():
        total_weights[key[1]] += weight
    listed: Counter[int] = Counter()
    for key, count in rare.items():
        listed[key[1]] += count * (key in weights)
    new = 1 - _RECURRING_SHARE
    shares = [
        new * (listed[tag] + 0.5) / (total + 1) if tag in total_weights else 0
        for tag, total in enumerate(totals)
    ]
    costs = {}
    for key in lexicon.keys() - known.keys():
        chance = _RECURRING_SHARE * rare.get(key, 0) / (totals[key[1]] + 1)
        if key in weights:
            chance += shares[key[1]] * weights[key] / total_weights[key[1]]
        costs[key] = min(cost_of(chance or 1e-12), 65535)
    return costs, [cost_of(new - share) for share in shares]

"""The unknown-word model of the generative methods: the arrays of an EmissionModel.

A morpheme is a spelling with a tag. It is known if two folds of the corpus have it. Any other is
predicted as its tag's unknown word, and then picked from the dictionary or spelled out.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from math import exp
from typing import Any

import numpy as np

from kotowari._corpus.vocabulary import LemmaAndReading
from kotowari._lm.character_lm import CharacterLM
from kotowari._lm.character_lm_training import train_character_lm
from kotowari._lm.ngram_table import COST_PER_NAT
from kotowari._lm.smoothing import cost_of
from kotowari._store.arrays import Arrays, Buffers, prefixed

_UNSEEN_READING_COUNT = 0.1
_RECURRING_PROBABILITY = 0.3  # that an unknown word is one that a single fold of the corpus had
_SPELLING_POWER = 0.5
_MAX_SPELLING_NATS = 100

MorphemeKey = tuple[str, int]  # spelling and tag


@dataclass(slots=True)
class Morpheme:
    lemma_readings: list[LemmaAndReading]
    readings: dict[str, int] = field(default_factory=dict)  # as counted in the tagged corpus
    is_listed: bool = False  # in a dictionary

    def reading_probabilities(self) -> dict[str, float]:
        """P(reading | morpheme)."""
        counts = {
            reading: _UNSEEN_READING_COUNT for _, reading in self.lemma_readings
        } | self.readings
        total = sum(counts.values())
        return {reading: count / total for reading, count in counts.items()}


class RareWords:
    """The costs of the morphemes that are not known. `known` gives the symbols of the others."""

    def __init__(
        self,
        lexicon: Mapping[MorphemeKey, Morpheme],
        known: Mapping[MorphemeKey, int],
        counts: Mapping[MorphemeKey, int],
        tag_count: int,
    ) -> None:
        rare: dict[MorphemeKey, int] = {}
        totals = [0] * tag_count  # of unknown words, by tag
        for key, count in counts.items():
            spelling, tag = key
            if key not in known:
                totals[tag] += count
                if spelling:
                    rare[key] = count
        self._known = known
        self.unlisted = {
            key: count
            for key, count in rare.items()
            if key not in lexicon or not lexicon[key].is_listed
        }
        self.costs, self._unlisted_costs = _rare_costs(lexicon, known, rare, totals)

    def pack(self, entries: Sequence[MorphemeKey], open_tags: Iterable[int]) -> Buffers:
        spellings = defaultdict(list)
        for text, tag in sorted(self.unlisted):
            spellings[tag].append(text)
        symbols = [self._known.get((spelling, tag), tag + 1) for spelling, tag in entries]
        buffers: dict[str, Any] = {
            "entry_words": np.array(symbols, np.uint32),
            "entry_costs": np.array([self.costs.get(key, 0) for key in entries], np.uint16),
            "unlisted_costs": np.array(self._unlisted_costs, np.uint16),
            **prefixed("spellers.other", train_character_lm(sorted({t for t, _ in self.unlisted}))),
        }
        for tag in set(open_tags):
            buffers |= prefixed(f"spellers.{tag}", train_character_lm(spellings[tag]))
        return buffers


def _rare_costs(
    lexicon: Mapping[MorphemeKey, Morpheme],
    known: Mapping[MorphemeKey, int],
    rare: Mapping[MorphemeKey, int],
    totals: list[int],
) -> tuple[dict[MorphemeKey, int], list[int]]:
    """The cost of each entry that is not known, and by tag the cost of spelling a word instead.

    A tag's unknown word is a rare word of the corpus again, a dictionary word, or spelled out.
    Dictionary words are weighted by a character model, as most odd spellings are never used.
    """
    spellings = sorted({spelling for spelling, _ in (*known, *rare)})
    character_lm = CharacterLM(Arrays(train_character_lm(spellings)))
    weights: dict[MorphemeKey, float] = {}
    total_weights: dict[int, float] = defaultdict(float)
    listed_counts: Counter[int] = Counter()
    for key, morpheme in lexicon.items():
        if key not in known and morpheme.is_listed:
            spelling, tag = key
            nats = min(character_lm.cost(spelling) / COST_PER_NAT, _MAX_SPELLING_NATS)
            weights[key] = exp(-_SPELLING_POWER * nats)
            total_weights[tag] += weights[key]
            listed_counts[tag] += rare.get(key, 0)
    new_probability = 1 - _RECURRING_PROBABILITY
    listed_probabilities = [
        new_probability * (listed_counts[tag] + 0.5) / (total + 1) if tag in total_weights else 0
        for tag, total in enumerate(totals)
    ]
    costs = {}
    for key in lexicon.keys() - known.keys():
        _, tag = key
        probability = _RECURRING_PROBABILITY * rare.get(key, 0) / (totals[tag] + 1)
        if key in weights:
            probability += listed_probabilities[tag] * weights[key] / total_weights[tag]
        costs[key] = min(cost_of(probability or 1e-12), 65535)
    return costs, [cost_of(new_probability - listed) for listed in listed_probabilities]

"""Joins a converter's language models and a CostDictionary in one reading dictionary."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from kotowari._convert.reading_dictionary import ReadingEntry
from kotowari._convert.training.collocations import pack_collocations
from kotowari._convert.training.connecting import Connector
from kotowari._convert.training.costs import CostDictionary
from kotowari._convert.training.estimation import LanguageModels
from kotowari._convert.training.listed_entries import ListedEntries
from kotowari._convert.training.packing import pack_entries
from kotowari._lm.ngram_table import COST_PER_NAT
from kotowari._lm.smoothing import to_costs
from kotowari._store.arrays import Buffers, prefixed

_COST_STEP = 512  # of all costs here: coarse ones compress better
_LANGUAGE_SHARE = 0.5  # of an entry's prior; the rest is the CostDictionary's
_CONTEXT_GAIN = 3 * COST_PER_NAT  # what a word of a tail costs less than it does alone
_UNKNOWN_COST = 4 * COST_PER_NAT
_EXPONENTS = {
    "connections": 0.6,
    "short_connections": 1.8,
    "open_end": 0.15,
    "entries": 1.0,
    "collocations": 1.4,
    "coarse_priors": 0.7,
}
_PRUNING = {
    "unigram_margin": 8 * COST_PER_NAT,
    "coarse_margin": 9 * COST_PER_NAT,
    "margin": 10 * COST_PER_NAT,
    "beam": 5,
}


def _rounded(cost: int) -> int:
    return (cost + _COST_STEP // 2) // _COST_STEP * _COST_STEP


class ConverterBuilder:
    """Its `entries` are those of the language models' words, and then those that are added."""

    def __init__(
        self,
        models: LanguageModels,
        dictionary: CostDictionary,
        collocations: Iterable[tuple[str, str]] = (),
    ) -> None:
        self._models = models
        self._collocations = pack_collocations(models.collocations, collocations)
        counts = models.word_counts
        self._unigram_costs = to_costs((counts + 0.5) / counts.sum()).tolist()
        connector = Connector(
            dictionary, models.bigrams, counts, models.word_tags, models.tag_count
        )
        own = connector.connect(models.entries, self._unigram_costs)
        self._matrix = connector.mended_matrix()
        self._tag_ids, self._id_costs = connector.tag_ids, connector.id_costs.tolist()
        listed = ListedEntries(own, counts, self._unigram_costs, self._id_costs, models.tag_count)
        self.entries = [*own, *listed.entries(dictionary.words)]

    def _listed_cost(self, entry: ReadingEntry) -> int:
        """By the CostDictionary, with no context."""
        return int(entry.word_cost + self._id_costs[entry.left_id])

    def prior(self, entry: ReadingEntry) -> int:
        """By both models, with no context."""
        cost = self._unigram_costs[entry.word] + entry.cost
        for word in entry.tail:
            cost += max(self._unigram_costs[word] - _CONTEXT_GAIN, 0)
        return int(_LANGUAGE_SHARE * cost + (1 - _LANGUAGE_SHARE) * self._listed_cost(entry))

    def pack(self, kept: Iterable[tuple[str, ReadingEntry]]) -> tuple[dict[str, Any], Buffers]:
        """The settings and arrays of a converter that has these of the `entries`."""
        entries = (
            (reading, ReadingEntry(text, word, _rounded(cost), left, right, _rounded(own), tail))
            for reading, (text, word, cost, left, right, own, tail) in kept
        )
        connections = {
            "costs": (np.rint(self._matrix / _COST_STEP) * _COST_STEP).astype(np.int16),
            "left_ids": self._tag_ids[:, 0].copy(),
            "right_ids": self._tag_ids[:, 1].copy(),
        }
        buffers = {
            **self._models.buffers,
            **prefixed("converter.links", pack_entries(entries, self.prior)),
            **prefixed("converter.connections", connections),
            **prefixed("converter.collocations", self._collocations),
        }
        settings = {
            **self._models.settings,
            "powers": {**self._models.settings["powers"], **_EXPONENTS},
            "connections": {"ids": len(self._matrix), "unknown_cost": _UNKNOWN_COST},
            "pruning": _PRUNING,
            "word_penalty": 0,
        }
        return settings, buffers

"""Gives each word of the language model its ids and its cost in a CostDictionary.

The two cut text differently: our 行った is its 行っ and た. It has the left id of the first and
the right id of the last. Where there are several ways, as for で, its neighbours decide.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from kotowari._convert.reading_dictionary import ReadingEntry
from kotowari._convert.training.costs import CostDictionary, PieceTable
from kotowari._lm.ngram_counts import CountArray, NgramCounts
from kotowari._lm.ngram_table import COST_PER_NAT

_WAYS = 10  # that are kept for one text
_MAX_PIECES_PER_READING = 24
_OWN_CONTEXT_WORDS = 3000  # the rest are taken to have the neighbours of their tag
_ROUNDS = 3
_MIN_CONNECTION_COUNT = 20
_OWN_CONNECTION_COST = COST_PER_NAT  # beyond what our own counts say of it
_UNLISTED_COST = 3 * COST_PER_NAT  # beyond what our own counts say of a word that it lacks

Entries = list[tuple[str, ReadingEntry]]


class _Way(NamedTuple):
    cost: int
    left_id: int
    right_id: int


class Connector:
    """`bigrams` and `word_counts` are of the language model's words, whose tags are `word_tags`."""

    def __init__(
        self,
        dictionary: CostDictionary,
        bigrams: NgramCounts,
        word_counts: CountArray,
        word_tags: NDArray[np.uint32],
        tag_count: int,
    ) -> None:
        self._matrix = dictionary.matrix
        self._rows = dictionary.matrix.tolist()
        self._pieces = PieceTable(
            (w.text, w.reading, _Way(w.cost, w.left_id, w.right_id)) for w in dictionary.words
        )
        self._bigrams, self._counts = bigrams, word_counts
        self._tags, self._tag_count = word_tags, tag_count
        own = np.arange(len(word_tags))
        # Words are numbered from the commonest, after BOS and each tag's unknown word.
        self._contexts = np.where(own <= tag_count + _OWN_CONTEXT_WORDS, own, word_tags + 1)
        self._ways = lru_cache(maxsize=1 << 16)(self._find_ways)
        self.tag_ids = np.zeros((tag_count, 2), np.uint16)  # the usual left and right id
        self._word_ids = np.zeros((len(word_tags), 2), np.int64)
        self.id_costs = np.zeros(len(self._matrix), np.int64)  # of a left id, with no context

    def _find_ways(self, text: str, reading: str) -> list[_Way]:
        best: dict[tuple[int, int], int] = {}
        for rest, rest_reading, firsts in self._pieces.starts(text, reading):
            if not rest:
                for cost, left_id, right_id in firsts:
                    best[left_id, right_id] = min(cost, best.get((left_id, right_id), cost))
                continue
            for after in self._ways(rest, rest_reading):
                row = self._rows[after.left_id]
                for first in firsts[:_MAX_PIECES_PER_READING]:
                    cost, ids = first.cost + row[first.right_id] + after.cost, (first[1], after[2])
                    best[ids] = min(cost, best.get(ids, cost))
        ways = [_Way(cost, *ids) for ids, cost in best.items()]
        # A word of one or two kana has many ids, and costs next to nothing with each.
        return sorted(ways)[: _WAYS if len(text) > 2 else 4 * _WAYS]

    def connect(self, entries: Entries, unigram_costs: Sequence[int]) -> Entries:
        ways = [self._ways(entry.text, reading) for reading, entry in entries]
        words = np.array([entry.word for _, entry in entries])
        owners = np.repeat(np.arange(len(entries)), [len(each) for each in ways])
        costs, lefts, rights = np.array([way for each in ways for way in each], np.int64).T
        contexts = self._contexts[words[owners]]
        # With nothing known of the neighbours, a word stands alone.
        totals = costs + self._matrix[lefts, 0] + self._matrix[0, rights]
        for _ in range(_ROUNDS):
            chosen = _cheapest(owners, totals)
            before, after = self._neighbour_costs(
                words[owners[chosen]], lefts[chosen], rights[chosen]
            )
            totals = costs + before[contexts, lefts] + after[contexts, rights]
        chosen = _cheapest(owners, totals)
        found = dict(zip(owners[chosen].tolist(), chosen.tolist(), strict=True))
        tags, usual, id_costs = self._tags.tolist(), self.tag_ids.tolist(), self.id_costs.tolist()
        connected = []
        for at, (reading, entry) in enumerate(entries):
            left_id, right_id = usual[tags[entry.word]]
            own = unigram_costs[entry.word] + entry.cost
            way = _Way(max(own - id_costs[left_id], 0) + _UNLISTED_COST, left_id, right_id)
            if at in found:
                listed = _Way(*(int(each[found[at]]) for each in (costs, lefts, rights)))
                # Almost any word can be spelled out kanji by kanji, at a cost.
                is_dearer = listed.cost + id_costs[listed.left_id] > way.cost + id_costs[left_id]
                is_whole = reading in self._pieces.by_text.get(entry.text, ())
                way = way if is_dearer and not is_whole and left_id else listed
            connected.append(
                (reading, ReadingEntry(*entry[:3], way.left_id, way.right_id, way.cost))
            )
        return connected

    def mended_matrix(self) -> NDArray[np.int16]:
        """No connection costs far more than our text says. Call `connect` first.

        Our 食べて|た is its 食べ|て|た with another て, so its own matrix all but forbids ours.
        """
        first, second = self._bigrams.rows.T
        ids = self._word_ids[second, 0], self._word_ids[first, 1]
        counts = sparse.coo_array((self._bigrams.counts, ids), self._matrix.shape).toarray()
        shares = (counts + 0.5) / (counts.sum(axis=0) + 1)
        own = np.rint(-np.log(shares) * COST_PER_NAT) + _OWN_CONNECTION_COST
        is_cheaper = (counts >= _MIN_CONNECTION_COUNT) & (own < self._matrix)
        return np.where(is_cheaper, own, self._matrix).astype(np.int16)

    def _neighbour_costs(
        self, words: NDArray[np.int64], lefts: NDArray[np.int64], rights: NDArray[np.int64]
    ) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
        """By context and id, the mean connection cost from the word before, and to the next."""
        votes: dict[int, Counter[tuple[int, int]]] = defaultdict(Counter)
        is_known = words > self._tag_count
        for tag, left_id, right_id in np.column_stack([self._tags[words], lefts, rights]).tolist():
            votes[tag][left_id, right_id] += 1
        plainest = sum(votes.values(), Counter[tuple[int, int]]()).most_common(1)[0][0]
        self.tag_ids[:] = plainest
        for tag, counts in votes.items():
            self.tag_ids[tag] = counts.most_common(1)[0][0]
        ids = self.tag_ids[self._tags].astype(np.int64)
        ids[0] = 0
        ids[words[is_known]] = np.column_stack([lefts, rights])[is_known]
        self._word_ids = ids
        matrix = self._matrix.astype(np.float32)
        right_shares = np.bincount(ids[:, 1], self._counts, len(matrix)) / self._counts.sum()
        likelihoods = np.exp(-matrix / COST_PER_NAT) @ right_shares
        self.id_costs = np.rint(-np.log(likelihoods) * COST_PER_NAT).astype(np.int64)
        first, second = self._bigrams.rows.T
        return (
            self._shares(second, ids[first, 1]) @ matrix.T,
            self._shares(first, ids[second, 0]) @ matrix,
        )

    def _shares(self, words: NDArray[np.uint32], ids: NDArray[np.int64]) -> NDArray[np.float32]:
        """By context, how often its neighbour has each id. A tag counts all its words."""
        shape = int(self._contexts.max()) + 1, len(self._matrix)
        counts = np.zeros(shape, np.float32)
        for contexts in (self._contexts[words], self._tags[words] + 1):
            counts += sparse.coo_array((self._bigrams.counts, (contexts, ids)), shape).toarray()
        counts[:, 0] += 1
        shares: NDArray[np.float32] = counts / counts.sum(axis=1, keepdims=True)
        return shares


def _cheapest(owners: NDArray[np.int64], costs: NDArray[np.number]) -> NDArray[np.int64]:
    """The index of each owner's least cost."""
    order = np.lexsort((costs, owners))
    return order[np.flatnonzero(np.diff(owners[order], prepend=-1))]

"""Entries for the words of a CostDictionary that the language model has not seen as one word."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import exp

from kotowari._convert.reading_dictionary import ReadingEntry
from kotowari._convert.training.connecting import Entries
from kotowari._convert.training.costs import CostedWord, PieceTable, Use
from kotowari._lm.ngram_counts import CountArray
from kotowari._lm.ngram_table import COST_PER_NAT
from kotowari._lm.smoothing import cost_of

_COUNT_RANGE = (0.004, 0.2)  # of what stands for the count of a word that the text lacks
_CONTEXT_GAIN = 3 * COST_PER_NAT  # what a word of a compound costs less than it does alone
_OTHER_READING_COST = 2 * COST_PER_NAT  # for a known word in a reading that the text never had
_MIN_LEAD = COST_PER_NAT  # of a word over ours of the same text, for it to be an entry as well


class ListedEntries:
    """`entries` are those of the language model's own words, with their connection ids."""

    def __init__(
        self,
        entries: Entries,
        word_counts: CountArray,
        unigram_costs: Sequence[int],
        id_costs: Sequence[int],
        tag_count: int,
    ) -> None:
        self._counts, self._total = word_counts.tolist(), int(word_counts.sum())
        self._unigram_costs, self._id_costs = unigram_costs, id_costs
        self._same: dict[tuple[str, str], list[ReadingEntry]] = defaultdict(list)
        votes: dict[int, Counter[int]] = defaultdict(Counter)
        for reading, entry in sorted(entries, key=lambda row: self._cost_alone(row[1])):
            self._same[entry.text, reading].append(entry)
            if entry.word <= tag_count:
                votes[entry.right_id][entry.word] += 1
        self._unknown_words = {key: each.most_common(1)[0][0] for key, each in votes.items()}
        self._plainest = Counter(e.word for _, e in entries if e.word <= tag_count).most_common(1)
        self._known = PieceTable(
            (text, reading, same[0].word)
            for (text, reading), same in self._same.items()
            if same[0].word > tag_count
        )
        self._words_of = lru_cache(maxsize=1 << 16)(self._find_words)

    def _cost_alone(self, entry: ReadingEntry) -> int:
        return self._unigram_costs[entry.word] + entry.cost

    def _find_words(self, text: str, reading: str) -> tuple[int, tuple[int, ...]] | None:
        """The cheapest known words that make a text, with their cost."""
        ways: list[tuple[int, tuple[int, ...]]] = []
        for rest, rest_reading, (word,) in self._known.starts(text, reading):
            if not rest:
                ways.append((self._unigram_costs[word], (word,)))
            elif after := self._words_of(rest, rest_reading):
                cost = self._unigram_costs[word] + after[0] - _CONTEXT_GAIN
                ways.append((cost, (word, *after[1])))
        return min(ways, default=None)

    def entries(self, words: Sequence[CostedWord]) -> Iterator[tuple[str, ReadingEntry]]:
        for word in words:
            if word.use != Use.PIECE and (found := self._in_language_model(word)):
                (first, *tail), cost = found
                yield word.reading, ReadingEntry(word.text, first, cost, *word[2:5], tuple(tail))

    def _in_language_model(self, word: CostedWord) -> tuple[tuple[int, ...], int] | None:
        """Its words there, and the cost of its text given those; None if it needs no entry."""
        alone = word.cost + self._id_costs[word.left_id]
        if same := self._same.get((word.text, word.reading)):
            least = min(each.word_cost + self._id_costs[each.left_id] for each in same)
            return ((same[0].word,), same[0].cost) if alone + _MIN_LEAD < least else None
        parts = self._words_of(word.text, word.reading)
        if word.use == Use.PHRASE:
            return parts and (parts[1], 0)
        low, high = _COUNT_RANGE
        count = min(max(self._total * exp(-alone / COST_PER_NAT), low), high)
        unknown = self._unknown_words.get(word.right_id, self._plainest[0][0])
        cost = cost_of(count / (self._counts[unknown] + 10))
        ways = [(self._unigram_costs[unknown] + cost, (unknown,), cost)]
        others = [first for (first,) in self._known.by_text.get(word.text, {}).values()]
        if others and len(word.text) > 1:
            usual = min(others)
            # The rarer the dictionary finds this reading, the less of the word's count it gets.
            extra = _OTHER_READING_COST + max(alone - self._unigram_costs[usual], 0) // 2
            ways.append((self._unigram_costs[usual] + extra, (usual,), extra))
        total, symbols, cost = min(ways)
        return (parts[1], 0) if parts and parts[0] < total else (symbols, cost)

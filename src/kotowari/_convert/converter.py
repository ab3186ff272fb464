"""Candidates and segments, as an input method needs them."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from copy import copy
from functools import cached_property
from itertools import pairwise
from typing import Any

from kotowari._convert.links import Links, pack_links
from kotowari._convert.search import JOINS_LEFT, JOINS_RIGHT, Search
from kotowari._doc.doc import Token
from kotowari._doc.tags import Tag
from kotowari._errors import UsageError
from kotowari._language.model import LanguageModel
from kotowari._language.word_type import WordType
from kotowari._learn.ngram_table import COST_PER_NAT
from kotowari._learn.speller import Speller
from kotowari._store.arrays import Arrays
from kotowari._text.folding import atoms, fold
from kotowari._text.kana import standard_form, to_hiragana, to_katakana

Word = tuple[int, int, str, int]  # start, end, text, and id in the language model
Fixed = Mapping[tuple[int, int], str | None]

MAX_CHARS = 100_000  # the lattice over kana takes about 2 kB for each
_ALTERNATIVES = 120
_CLOSE_COST = 6 * COST_PER_NAT
_CONTEXT_WORDS = 2
_SHORT_READING_COSTS = {1: 6 * COST_PER_NAT, 2: 2 * COST_PER_NAT}  # for users' words
_USER_PRIOR = 8 * COST_PER_NAT


class Segment:
    """A stretch of a candidate that is chosen as a whole: a word with its particles."""

    __module__ = "kotowari"

    def __init__(self, candidate: "Candidate", first: int, stop: int) -> None:
        self._candidate, self._first, self._stop = candidate, first, stop
        words = candidate._words[first:stop]
        self.start, self.end = words[0][0], words[-1][1]
        self.reading = candidate.reading[self.start : self.end]
        self.text = _spelled(candidate.reading, words, self.start, self.end)

    @cached_property
    def alternatives(self) -> list[str]:
        """Texts for this segment while its neighbours stay: its own, then the best first."""
        candidate, first, stop = self._candidate, self._first, self._stop
        around = candidate._words[max(0, first - _CONTEXT_WORDS) : first]
        around += candidate._words[stop : stop + _CONTEXT_WORDS]
        offset = min([self.start, *(word[0] for word in around)])
        typed = candidate.reading[offset : max([self.end, *(word[1] for word in around)])]
        start, end = self.start - offset, self.end - offset
        pins = [(s - offset, e - offset, text, word) for s, e, text, word in around]
        paths = candidate._converter.search.paths(typed, _ALTERNATIVES, (start, end), pins, True)
        texts = [
            _spelled(typed, [word for word in words if start <= word[0] < end], start, end)
            for cost, words in paths
            # Far down the list, more words than the best has are mostly nonsense.
            if len(words) <= len(paths[0][1]) or cost < paths[0][0] + _CLOSE_COST
        ]
        kana = standard_form(self.reading)
        return list(dict.fromkeys([self.text, *texts, to_hiragana(kana), to_katakana(kana)]))

    def __repr__(self) -> str:
        return f"Segment({self.text!r}, {self.start}, {self.end})"


class Candidate:
    """One conversion of a whole input. Offsets point into `reading`."""

    __module__ = "kotowari"

    def __init__(
        self,
        converter: "Converter",
        reading: str,
        cost: int,
        words: list[Word],
        edges: Collection[int],
        fixed: Fixed,
    ) -> None:
        self._converter, self._words, self._edges, self._fixed = converter, words, edges, fixed
        self.reading = reading
        self.text = _spelled(reading, words, 0, len(reading))
        self.score = -cost / COST_PER_NAT

    @cached_property
    def segments(self) -> list[Segment]:
        words, joins = self._words, self._converter.search.joins
        inside = {at for start, end in self._fixed for at in range(start + 1, end)}

        def begins_segment(left: Word, right: Word) -> bool:
            if right[0] in inside:
                return False
            clings = joins(left[3]) & JOINS_RIGHT or joins(right[3]) & JOINS_LEFT
            return not clings or left[1] < right[0] or right[0] in self._edges

        firsts = [at for at in range(1, len(words)) if begins_segment(words[at - 1], words[at])]
        return [Segment(self, *span) for span in pairwise([0, *firsts, len(words)]) if words]

    def _with_score(self, score: float) -> "Candidate":
        other = copy(self)
        other.score = score
        return other

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"Candidate({self.text!r}, score={self.score:.2f})"


def candidate_fields(candidates: Sequence[Candidate], alternatives: bool = True) -> dict[str, Any]:
    """The candidates for one input, as JSON has them."""
    fields = ["text", "reading", "start", "end", *["alternatives"] * alternatives]
    rows = [
        {
            "text": candidate.text,
            "score": round(candidate.score, 4),
            "segments": [{name: getattr(s, name) for name in fields} for s in candidate.segments],
        }
        for candidate in candidates
    ]
    return {"reading": candidates[0].reading, "candidates": rows}


def _spelled(typed: str, words: Sequence[Word], start: int, end: int) -> str:
    """The words' texts, with the white space that was typed between them."""
    parts: list[str] = []
    for word_start, word_end, text, _ in words:
        parts += typed[start:word_start], text
        start = word_end
    return "".join(parts) + typed[start:end]


class Converter:
    def __init__(self, arrays: Arrays, settings: Mapping[str, Any], tags: Sequence[Tag]) -> None:
        tag_count, self._tag_ids = len(tags), {tag: at for at, tag in enumerate(tags)}
        self.arrays, self.settings = arrays.section("converter"), settings
        model = LanguageModel(arrays.section("language"), settings["parts"])
        self.search = Search(model, self.arrays, settings)
        self._all_links = [self.search.links]
        self.word_tags = self.arrays.get("word_tags", "H", length=model.word_count, below=tag_count)
        self.arrays.require(model.word_count > tag_count, "word_tags")

    def with_words(self, words: Iterable[tuple[str, str, int]]) -> "Converter":
        """A copy that also offers these (reading, text, tag), as the tag's unknown word."""
        by_reading: dict[str, list[tuple[str, int, int, int]]] = {}
        for reading, text, tag in words:
            if key := to_hiragana(fold(reading)):
                cost = _SHORT_READING_COSTS.get(len(key), 0)
                by_reading.setdefault(key, []).append((text, tag + 1, cost, cost + _USER_PRIOR))
        other, model = copy(self), self.search.model
        links = Links(Arrays(pack_links(by_reading)), model.word_count)
        other.search = Search(model, self.arrays, self.settings, links)
        other._all_links = [links, self.search.links]
        return other

    def words_read(self, reading: str) -> list[tuple[int, str]]:
        """The single words that have this reading, each with its cost; the user's own first."""
        *own, listed = (links.ranked(reading) for links in self._all_links)
        return [*((0, text) for row in own for _, text in row), *listed]

    def readings_after(self, prefix: str, limit: int) -> list[str]:
        """Longer readings that start with `prefix`, those of the likeliest words first."""
        found = {
            key for links in self._all_links for key in links.trie.completions(prefix, 50 * limit)
        }
        costs = {key: words[0][0] for key in found - {prefix} if (words := self.words_read(key))}
        return sorted(costs, key=lambda key: (costs[key], key))[:limit]

    def word_of(self, word: WordType) -> tuple[int, int]:
        """A word's id in the language model, and the cost of its spelling given that id."""
        for text, number, cost in self.search.links.of(word.reading):
            if text == word.text and self.word_tags[number] == word.tag:
                return number, cost
        return word.tag + 1, self._speller.cost(word.text)

    @cached_property
    def _speller(self) -> Speller:
        return Speller(self.arrays.section("spelling"))

    def log_probability(self, tokens: Iterable[Token]) -> float:
        words = [self.word_of(word_type(token, self._tag_ids)) for token in tokens]
        costs = self.search.model.costs_of([*(number for number, _ in words), 0])
        return -(sum(costs) + sum(cost for _, cost in words)) / COST_PER_NAT

    def convert(self, typed: str, n: int, edges: Iterable[int], fixed: Fixed) -> list[Candidate]:
        if len(typed) > MAX_CHARS:
            raise UsageError(f"at most {MAX_CHARS:,} characters can be converted at once")
        fixed, cuts = dict(fixed), {*edges, *(offset for span in fixed for offset in span)}
        if cuts:
            _check(typed, cuts, fixed)
        pins = [
            word
            for (start, end), text in fixed.items()
            if text is not None
            for word in self._words_spelling(typed, start, end, text)
        ]
        paths = self.search.paths(typed, n, cuts, pins)
        if 0 < len(paths) < n:
            # Pruning left too few. The rest rank below, so the best is the same for any n.
            texts = {_spelled(typed, words, 0, len(typed)) for _, words in paths}
            paths += [
                (max(cost, paths[-1][0]), words)
                for cost, words in self.search.paths(typed, n, cuts, pins, True)
                if _spelled(typed, words, 0, len(typed)) not in texts
            ][: n - len(paths)]
        return [Candidate(self, typed, cost, words, cuts, fixed) for cost, words in paths]

    def _words_spelling(self, typed: str, start: int, end: int, text: str) -> list[Word]:
        """The words of a chosen text, so that they are context for their neighbours."""
        for _, words in self.search.paths(typed[start:end], _ALTERNATIVES, wide=True):
            if _spelled(typed[start:end], words, 0, end - start) == text:
                return [(s + start, e + start, part, word) for s, e, part, word in words]
        return [(start, end, text, self.settings["other"])]


def _check(typed: str, cuts: Collection[int], fixed: Fixed) -> None:
    pieces = atoms(typed)
    starts, ends = {start for start, _ in pieces}, {end for _, end in pieces}
    for cut in cuts:
        if cut not in starts and cut not in ends and cut not in (0, len(typed)):
            raise UsageError(f"a segment cannot have an edge at offset {cut} of the input")
    last_end = 0
    for start, end in sorted(fixed):
        if not last_end <= start < end or start not in starts or end not in ends:
            raise UsageError(f"the fixed span {start, end} overlaps, is empty or ends in a space")
        if any(start < cut < end for cut in cuts):
            raise UsageError(f"the fixed span {start, end} has an edge inside it")
        last_end = end


def word_type(token: Token, tag_ids: Mapping[Tag, int]) -> WordType:
    return WordType(fold(token.surface), to_hiragana(fold(token.reading)), tag_ids[token._tag])

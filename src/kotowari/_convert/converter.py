"""The kana-kanji converter of a model, with any words that the user has added."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from copy import copy
from functools import cached_property
from itertools import pairwise
from typing import Any

from kotowari._convert.characters import CharacterTable
from kotowari._convert.conversion import Conversion, FixedSpans, word_range
from kotowari._convert.listing import CLOSE_COST, joined_text
from kotowari._convert.numbers import Words
from kotowari._convert.reading_dictionary import (
    RankedEntry,
    ReadingDictionary,
    ReadingEntry,
    pack_reading_dictionary,
)
from kotowari._convert.results import Candidate
from kotowari._convert.search import Search
from kotowari._convert.words import ConvertedWord
from kotowari._doc.doc import Token
from kotowari._doc.tags import Tag
from kotowari._errors import UsageError
from kotowari._lm.character_lm import CharacterLM
from kotowari._lm.model import LanguageModel
from kotowari._lm.ngram_table import COST_PER_NAT
from kotowari._lm.word_type import WordType
from kotowari._store.arrays import Arrays
from kotowari._text.folding import atoms, fold
from kotowari._text.kana import to_hiragana

MAX_CHARS = 100_000  # the lattice over kana takes about 2 kB for each
_SHORT_READING_COSTS = {1: 6 * COST_PER_NAT, 2: 2 * COST_PER_NAT}  # for users' words, by length
_USER_PRIOR = 8 * COST_PER_NAT
_COMPLETIONS_PER_RESULT = 50
_OTHER_READING_COST = COST_PER_NAT  # for romaji that is not read in the usual way
_SPELLING_PATHS = 30  # among which a fixed text is looked for
_BEFORE_LETTERS, _BEFORE_WORDS = 40, 6
_SENTENCE_END = re.compile(r"[。！？!?\n\r]")

Analyse = Callable[[str], Iterable[Token]]


class Converter:
    def __init__(self, arrays: Arrays, settings: Mapping[str, Any], tags: Sequence[Tag]) -> None:
        self.arrays = arrays.section("converter")
        self.settings = settings
        model = LanguageModel(arrays.section("language"), settings["parts"])
        self.search = Search(model, self.arrays, settings)
        self.word_tags = self.arrays.get("word_tags", "H", length=model.word_count, below=len(tags))
        self.arrays.require(model.word_count > len(tags), "word_tags")
        self._number_tag = self.word_tags[settings["number"]]
        self._tag_ids = {tag: at for at, tag in enumerate(tags)}
        self._forms = [tag.fields[3:] for tag in tags]  # of inflection
        self._dictionaries = self.search.dictionaries  # without the user's
        self._user_dictionary: ReadingDictionary | None = None

    def with_words(self, words: Iterable[tuple[str, str, int]]) -> "Converter":
        """A copy that also offers these (reading, text, tag), as the tag's unknown word."""
        by_reading: dict[str, list[RankedEntry]] = {}
        for reading, text, tag in words:
            if key := to_hiragana(fold(reading)):
                cost = _SHORT_READING_COSTS.get(len(key), 0)
                entry = RankedEntry(cost + _USER_PRIOR, ReadingEntry(text, tag + 1, cost))
                by_reading.setdefault(key, []).append(entry)
        model = self.search.model
        arrays = Arrays(pack_reading_dictionary(by_reading))
        other = copy(self)
        other._user_dictionary = ReadingDictionary(arrays, model.word_count)
        other.search = Search(model, self.arrays, self.settings, other._user_dictionary)
        return other

    def words_read(self, reading: str) -> list[tuple[int, str]]:
        """The (cost, text) of the single words that have this reading; the user's own first."""
        own = self._user_dictionary.ranked(reading) if self._user_dictionary else []
        listed = sorted(word for each in self._dictionaries for word in each.ranked(reading))
        return [*((0, text) for _, text in own), *listed]

    def words_like(self, reading: str, symbol: int) -> list[str]:
        """The texts of the words with this reading that are in the same form as `symbol`."""
        forms, tags = self._forms, self.word_tags
        form = forms[tags[symbol]]
        return [
            entry.text
            for dictionary in self.search.dictionaries
            for entry in dictionary.entries(reading)
            if forms[tags[entry.tail[-1] if entry.tail else entry.word]] == form
        ]

    def characters_read(self, reading: str) -> list[str]:
        """Single kanji, symbols, emoji and emoticons, if the model has them."""
        return self._characters.texts(reading) if self._characters else []

    @cached_property
    def _characters(self) -> CharacterTable | None:
        has_table = self.arrays.has("characters")
        return CharacterTable(self.arrays.section("characters")) if has_table else None

    def inflects(self, symbol: int) -> bool:
        return bool(self._forms[self.word_tags[symbol]] != self._forms[self._number_tag])

    def is_numeral(self, symbol: int) -> bool:
        return bool(self.word_tags[symbol] == self._number_tag)

    def unknown_word(self, start: int, end: int, text: str) -> ConvertedWord:
        return ConvertedWord(start, end, text, self.settings["other"])

    def readings_after(self, prefix: str, limit: int) -> list[str]:
        """Longer readings that start with `prefix`, those of the likeliest words first."""
        readings: set[str] = set()
        for dictionary in self.search.dictionaries:
            readings.update(dictionary.trie.completions(prefix, _COMPLETIONS_PER_RESULT * limit))
        costs = {}
        for reading in readings - {prefix}:
            if words := self.words_read(reading):
                costs[reading], _ = words[0]
        return sorted(costs, key=lambda reading: (costs[reading], reading))[:limit]

    def entry_of(self, word: WordType) -> ReadingEntry:
        """Its entry; or else one for its tag's unknown word, with the cost of its spelling."""
        listed = self._listed_entry(word)
        return listed or ReadingEntry(word.text, word.tag + 1, self._character_lm.cost(word.text))

    def _listed_entry(self, word: WordType) -> ReadingEntry | None:
        for dictionary in self._dictionaries:
            for entry in dictionary.entries(word.reading):
                is_same = entry.text == word.text and not entry.tail
                if is_same and self.word_tags[entry.word] == word.tag:
                    return entry
        return None

    @cached_property
    def _character_lm(self) -> CharacterLM:
        return CharacterLM(self.arrays.section("spelling"))

    def log_probability(self, tokens: Iterable[Token]) -> float:
        """Of one analysis of a sentence, with its EOS."""
        entries = [self.entry_of(word_type(token, self._tag_ids)) for token in tokens]
        costs = self.search.model.costs_of([*(entry.word for entry in entries), 0])
        return -(sum(costs) + sum(entry.cost for entry in entries)) / COST_PER_NAT

    def convert(
        self,
        typed: str,
        n: int,
        edges: Iterable[int],
        fixed: FixedSpans,
        before: str = "",
        analyse: Analyse | None = None,
        other_readings: Sequence[str] = (),
    ) -> list[Candidate]:
        """`analyse` finds the words of `before`, and of fixed texts that the search does not offer.

        One of the `other_readings` takes the place of `typed` if it converts better.
        """
        if len(typed) > MAX_CHARS:
            raise UsageError(f"at most {MAX_CHARS:,} characters can be converted at once")
        context = self._words_before(before, typed, analyse) if before and analyse else ()
        conversion = Conversion(self, typed, context)
        rivals: list[Candidate] = []
        if other_readings:
            others = [Conversion(self, reading, context) for reading in other_readings]
            conversion, rivals = _best_reading(conversion, others)
        first = None
        cuts = {*edges, *(offset for span in fixed for offset in span)} if fixed else {*edges}
        if cuts:
            _check_constraints(conversion.typed, cuts, fixed)
            _, free = conversion.best()
            first = free if _already_holds(conversion, free, cuts, fixed) else None
            typed, rivals = conversion.typed, []
            pins = [
                word
                for (start, end), text in fixed.items()
                if text is not None
                for word in _words_writing(typed, free, start, end, text)
                or self._words_of_choice(typed, start, end, text, analyse)
            ]
            conversion = Conversion(self, typed, context, cuts - {0}, [*fixed], pins)
        if not n:
            return []
        found = [Candidate(conversion, *path) for path in conversion.ranked(n, first)]
        if rivals:
            texts = {candidate.text for candidate in found}
            found += {each.text: each for each in rivals if each.text not in texts}.values()
            found = sorted(found, key=lambda candidate: candidate._cost)[:n]
        return found

    def _words_before(self, text: str, typed: str, analyse: Analyse) -> Words:
        """The last few words of the sentence that `text` leaves open."""
        if atoms(f"あ{typed[:1]}")[0] != (0, 1):  # a combining mark would join the context
            return []
        sentence = _SENTENCE_END.split(text[-_BEFORE_LETTERS:])[-1]
        return self._words_of(analyse(sentence))[-_BEFORE_WORDS:]

    def _words_of(self, tokens: Iterable[Token]) -> Words:
        types = (word_type(token, self._tag_ids) for token in tokens)
        entries = (self._listed_entry(w) or ReadingEntry(w.text, w.tag + 1, 0) for w in types)
        return [ConvertedWord(0, 0, e.text, e.word, (), e.left_id, e.right_id) for e in entries]

    def _words_of_choice(
        self, typed: str, start: int, end: int, text: str, analyse: Analyse | None
    ) -> Words:
        """The words of a chosen text, so that they are context for their neighbours."""
        kana = typed[start:end]
        for _, words in self.search.paths(kana, _SPELLING_PATHS, wide=True):
            is_listed = all(word.is_listed for word in words)
            if is_listed and joined_text(kana, words, 0, len(kana)) == text:
                return [word.shifted(start) for word in words]
        words = self._words_of(analyse(text)) if analyse else []
        if not words:
            return [self.unknown_word(start, end, text)]
        symbol, *tail = (word.symbol for word in words)
        ids = words[0].left_id, words[-1].right_id
        # The search takes both ids from the first word's tag unless it is given both.
        return [
            ConvertedWord(start, end, text, symbol, tuple(tail), *(ids if all(ids) else (0, 0)))
        ]


def _best_reading(
    usual: Conversion, others: Sequence[Conversion]
) -> tuple[Conversion, list[Candidate]]:
    """The one that converts best, and the best of each close rival with the same offsets."""
    candidates = [Candidate(usual, *usual.best())]
    for other in others:
        cost, words = other.best()
        candidates.append(Candidate(other, cost + _OTHER_READING_COST, words))
    best, *rest = sorted(candidates, key=lambda candidate: candidate._cost)
    return best._conversion, [
        each
        for each in rest
        if len(each.reading) == len(best.reading) and each._cost < best._cost + CLOSE_COST
    ]


def _words_writing(typed: str, words: Words, start: int, end: int, text: str) -> Words:
    """Those of `words` that make this span, if they write it as `text`."""
    first, stop = word_range(words, start, end) or (0, 0)
    inside = words[first:stop]
    return inside if joined_text(typed, inside, start, end) == text else []


def _already_holds(
    conversion: Conversion, words: Words, cuts: Collection[int], fixed: FixedSpans
) -> bool:
    """Whether the constraints only confirm the free conversion, which must then stay the best."""
    edges = {0, len(conversion.typed)}
    for first, stop in pairwise([*conversion.segment_starts(words), len(words)]):
        edges |= {words[first].start, words[stop - 1].end}
    return edges.issuperset(cuts) and all(
        text is None or _words_writing(conversion.typed, words, start, end, text)
        for (start, end), text in fixed.items()
    )


def _check_constraints(typed: str, cuts: Collection[int], fixed: FixedSpans) -> None:
    spans = atoms(typed)
    starts, ends = {start for start, _ in spans}, {end for _, end in spans}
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

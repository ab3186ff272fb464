"""One input with its context and constraints, which all of its candidates share."""

from bisect import bisect_left
from collections.abc import Collection, Mapping, Sequence
from itertools import islice, pairwise
from operator import attrgetter, itemgetter
from typing import TYPE_CHECKING, NamedTuple

from kotowari._convert.listing import CLOSE_COST, Listing, Path
from kotowari._convert.numbers import NumberWriter, Words, has_digit, has_mixed_styles
from kotowari._convert.words import ConvertedWord
from kotowari._corpus.joins import JOINS_LEFT, JOINS_RIGHT
from kotowari._lm.ngram_table import COST_PER_NAT
from kotowari._text.kana import standard_form, to_hiragana, to_katakana

if TYPE_CHECKING:
    from kotowari._convert.converter import Converter
    from kotowari._convert.results import Segment

FixedSpans = Mapping[tuple[int, int], str | None]

_WORD_LETTERS = 16  # an input up to this long may be one word or phrase
_WORD_PATHS = 30  # at least so many are ordered for it
_SEGMENT_PATHS = 6
_SPARE_PATHS = 20
_CONTEXT_WORDS = 2
_UNSCORED_COST = 20 * COST_PER_NAT  # beyond the best, of a text that the search pruned
_START, _COST = attrgetter("start"), itemgetter(0)


class _SegmentChoices(NamedTuple):
    texts: list[str]
    paths: list[Path]  # of those that were searched; their offsets are less by `offset`
    offset: int


class Conversion:
    """`before` are the words to the left of the input, and `pins` those of the `fixed` texts."""

    def __init__(
        self,
        converter: "Converter",
        typed: str,
        before: Sequence[ConvertedWord] = (),
        cuts: Collection[int] = (),
        fixed: Collection[tuple[int, int]] = (),
        pins: Collection[ConvertedWord] = (),
    ) -> None:
        self.converter = converter
        self.typed = typed
        self._before, self._cuts, self._pins = before, cuts, pins
        self._inside_fixed = {at for start, end in fixed for at in range(start + 1, end)}
        self._by_span: dict[tuple[int, int], _SegmentChoices] = {}
        self.segments: dict[tuple[ConvertedWord, ...], Segment] = {}  # by their words
        self._ranked: Sequence[Path] = ()

    def best(self) -> Path:
        [(cost, words)] = self._paths(1)
        if has_mixed_styles("".join([word.text for word in words])):
            words = self._numbers().unmixed(words)
        return cost, words

    def ranked(self, n: int, first: Words | None = None) -> Sequence[Path]:
        """Up to `n` paths with different texts and rising costs, led by `first` if it is given."""
        if n == 1:
            cost, words = self.best()
            return [(cost, first or words)]
        size = len(self.typed)
        is_short = size <= _WORD_LETTERS
        paths = self._paths(max(n, _WORD_PATHS) if is_short else n)
        if not paths[0][1]:  # there is nothing but white space
            return paths
        if first:
            paths.insert(0, (paths[0][0], first))
        if len(paths) < n and not is_short:
            paths[1:] = sorted([*paths[1:], *self._one_segment_changed(paths, n)], key=_COST)
        is_whole = not self._pins and all(cut in (0, size) for cut in self._cuts)
        is_bare = self.typed == self.typed.strip()
        looks_up = is_short and is_whole and is_bare
        listing = Listing(self.converter, self._numbers(), self.typed, (0, size), looks_up)
        choices = listing.choices(paths)
        if len(choices) < n:  # pruning left too few
            choices = listing.choices([*paths, *self._paths(2 * n, wide=True)])
        cost, _ = paths[0]
        ranked = []
        for text, path in islice(choices.items(), n):
            own_cost, words = path or (cost, [self.converter.unknown_word(0, size, text)])
            cost = max(cost, own_cost)
            ranked.append((cost, words))
        self._ranked = ranked
        return ranked

    def _one_segment_changed(self, found: Sequence[Path], n: int) -> list[Path]:
        """The best path with one segment written otherwise, in enough ways to make up `n`.

        A wide search of a sentence would take far longer, and find little more.
        """
        cost, words = found[0]
        pinned = {pin.start for pin in self._pins}
        changes = []
        for first, stop in pairwise([*self.segment_starts(words), len(words)]):
            start, end = words[first].start, words[stop - 1].end
            if start in pinned:
                continue
            texts, paths, offset = self._choices(words, first, stop)
            least, _ = paths[0]
            for own, path in paths[1:]:
                changes.append((own - least, first, stop, [word.shifted(offset) for word in path]))
            for rank, text in enumerate(texts[len(paths) : n], len(paths)):
                word = self.converter.unknown_word(start, end, text)
                changes.append((_UNSCORED_COST + rank * COST_PER_NAT, first, stop, [word]))
        return [
            (cost + lag, words[:first] + path + words[stop:])
            for lag, first, stop, path in sorted(changes, key=_COST)[: n + len(found)]
        ]

    def _paths(self, n: int, wide: bool = False) -> list[Path]:
        def search(count: int) -> list[Path]:
            return self.converter.search.paths(
                self.typed, count, self._cuts, self._pins, wide, self._before
            )

        paths = search(n)
        if not has_digit(self.typed) or not any(map(self._lengthens_number, paths)):
            return paths
        sound = [path for path in search(n + _SPARE_PATHS) if not self._lengthens_number(path)]
        return sound[:n] or paths

    def _lengthens_number(self, path: Path) -> bool:
        """Whether kana become digits right after typed ones, as if 1さん were 13."""
        typed = self.typed
        return any(
            word.text[0].isdecimal()
            and not typed[word.start].isdecimal()
            and typed[word.start - 1 : word.start].isdecimal()
            for word in path[1]
        )

    def _numbers(self) -> NumberWriter:
        return NumberWriter(self.typed, self.converter.is_numeral, self._cuts, self._pins)

    def segment_starts(self, words: Words) -> list[int]:
        """The index of the first word of each segment."""
        joins, cuts = self.converter.search.joins, self._cuts
        inside_fixed = self._inside_fixed
        firsts = []
        end, is_open = -1, 0
        for at, word in enumerate(words):
            start = word.start
            is_attached = is_open or joins(word.symbol) & JOINS_LEFT
            if (not is_attached or end < start or start in cuts) and start not in inside_fixed:
                firsts.append(at)
            end, is_open = word.end, joins(word.last_symbol) & JOINS_RIGHT
        return firsts

    def alternatives(self, words: Words, first: int, stop: int) -> list[str]:
        """The texts for the span of `words[first:stop]`. Candidates share them."""
        return self._choices(words, first, stop).texts

    def _choices(self, words: Words, first: int, stop: int) -> _SegmentChoices:
        span = words[first].start, words[stop - 1].end
        if span not in self._by_span:
            # The best candidate that has the span gives the context, whichever one asks first.
            for _, other in self._ranked:
                if other is words:
                    break
                if place := word_range(other, *span):
                    words, (first, stop) = other, place
                    break
            self._by_span[span] = self._search_segment(words, first, stop)
        return self._by_span[span]

    def _search_segment(self, words: Words, first: int, stop: int) -> _SegmentChoices:
        left = words[max(0, first - _CONTEXT_WORDS) : first]
        right = words[stop : stop + _CONTEXT_WORDS]
        offset = (left or words[first:stop])[0].start
        typed = self.typed[offset : (right or words[first:stop])[-1].end]
        start, end = words[first].start - offset, words[stop - 1].end - offset
        pins = [word.shifted(-offset) for word in left + right]
        before = self._before if offset == 0 else ()
        found = self.converter.search.paths(typed, _SEGMENT_PATHS, (), pins, False, before)
        best_cost, best_words = found[0]
        paths = [
            (cost, path[len(left) : len(path) - len(right)])
            for cost, path in found
            # Far down the list, more words than the best has are mostly nonsense.
            if len(path) <= len(best_words) or cost < best_cost + CLOSE_COST
        ]
        numbers = NumberWriter(typed, self.converter.is_numeral, (), ())
        choices = Listing(self.converter, numbers, typed, (start, end)).choices(paths)
        kana = standard_form(typed[start:end])
        texts = [*dict.fromkeys([*choices, to_hiragana(kana), to_katakana(kana)])]
        return _SegmentChoices(texts, paths, offset)


def word_range(words: Words, start: int, end: int) -> tuple[int, int] | None:
    """The first and the stop of the words that make exactly this span, if any do."""
    first = bisect_left(words, start, key=_START)
    stop = bisect_left(words, end, first, key=_START)
    is_exact = first < stop and words[first].start == start and words[stop - 1].end == end
    return (first, stop) if is_exact else None

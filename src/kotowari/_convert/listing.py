"""Orders the ways to write a span as a person wants to pick from them.

The search ranks by cost, and so puts a made-up compound of common words above a rare real word. It
also prunes most homophones. Here the best path is followed by:

1. real words, from the search and then from the dictionary
2. the other paths that are close to the best
3. single kanji, symbols, emoji and emoticons
4. the other paths
"""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from kotowari._convert.numbers import NumberWriter, Words, has_mixed_styles, has_numeral
from kotowari._convert.words import ConvertedWord
from kotowari._corpus.joins import JOINS_LEFT, JOINS_RIGHT
from kotowari._lm.ngram_table import COST_PER_NAT
from kotowari._text.folding import fold
from kotowari._text.kana import is_hiragana, to_hiragana

if TYPE_CHECKING:
    from kotowari._convert.converter import Converter

Path = tuple[int, Words]
Choices = dict[str, Path | None]  # by text; None for one that was looked up

CLOSE_COST = 10 * COST_PER_NAT
_PHRASE_COST = 14 * COST_PER_NAT  # within which of the best a word with particles counts as real
_PATHS_WITH_VARIANTS = 2  # so that the styles of a number do not crowd out other words


def joined_text(typed: str, words: Sequence[ConvertedWord], start: int, end: int) -> str:
    """The texts of the words of `typed[start:end]`, with the white space typed between them."""
    texts: list[str] = []
    for word in words:
        if start < word.start:
            texts.append(typed[start : word.start])
        texts.append(word.text)
        start = word.end
    return "".join(texts) + typed[start:end]


class Listing:
    """For `typed[start:end]`. Without `looks_up`, only what the search found is offered."""

    def __init__(
        self,
        converter: "Converter",
        numbers: NumberWriter,
        typed: str,
        span: tuple[int, int],
        looks_up: bool = True,
    ) -> None:
        self._converter, self._joins = converter, converter.search.joins
        self._numbers = numbers
        self._typed, (self._start, self._end) = typed, span
        self._looks_up = looks_up

    def choices(self, paths: Sequence[Path]) -> Choices:
        """`paths` are the cheapest first, and have only the words of the span."""
        best_cost, _ = paths[0]
        real: Choices = {}
        close: Choices = {}
        far: Choices = {}
        for text, path, is_real in self._with_numbers(paths):
            cost, _ = path
            if is_real:
                real.setdefault(text, path)
            else:
                (close if cost < best_cost + CLOSE_COST else far).setdefault(text, path)
        words_read, characters = self._looked_up(paths) if self._looks_up else ([], [])
        order = [*real, *words_read, *close, *characters, *far]
        return dict.fromkeys(order) | far | close | real

    def _with_numbers(self, paths: Sequence[Path]) -> Iterator[tuple[str, Path, bool]]:
        """Each path with its text, and whether it goes among the real words, as the best does."""
        typed, start, end = self._typed, self._start, self._end
        varied = 0
        may_mix = False
        for rank, (cost, words) in enumerate(paths):
            text = joined_text(typed, words, start, end)
            is_real = not rank or self._is_real(words, cost - paths[0][0])
            if not has_numeral(text):
                yield text, (cost, words), is_real
                continue
            forms = [self._numbers.unmixed(words) if has_mixed_styles(text) else words]
            if varied < _PATHS_WITH_VARIANTS and cost < paths[0][0] + CLOSE_COST:
                variants = self._numbers.variants(words)
                forms += map(self._numbers.unmixed, variants)
                varied += bool(variants)
            for form in forms:
                text = joined_text(typed, form, start, end)
                # What is still mixed is no number at all, unless the user has made it so.
                may_mix = may_mix or (not rank and form is forms[0] and has_mixed_styles(text))
                if may_mix or not has_mixed_styles(text):
                    yield text, (cost, form), is_real

    def _is_real(self, words: Words, lag: int) -> bool:
        """Whether it is one dictionary word, perhaps with particles that are likely after it."""
        if len(words) == 1:
            return words[0].is_listed
        return lag < _PHRASE_COST and words[0].is_listed and self._stem_size(words) == 1

    def _stem_size(self, words: Words) -> int:
        """How many words come before the particles and endings."""
        size = len(words)
        while size > 1:
            word = words[size - 1]
            if not (self._joins(word.symbol) & JOINS_LEFT and is_hiragana(word.text)):
                break
            size -= 1
        return size

    def _stem(self, words: Words) -> tuple[int, int, str] | None:
        """Of one word with particles: its end, its symbol, and the text after it."""
        size = self._stem_size(words)
        if size > 1 + bool(self._joins(words[0].symbol) & JOINS_RIGHT):
            return None
        last = words[size - 1]
        end, symbol = last.end, last.last_symbol
        ending = joined_text(self._typed, words[size:], end, self._end)
        if last.tail and self._joins(symbol) & JOINS_LEFT:
            # The dictionary has some nouns with their particles as one entry.
            kana = self._typed[last.start : end]
            while not last.text.endswith(kana):
                kana = kana[1:]
            if len(kana) < len(last.text) and not self._converter.inflects(last.symbol):
                end, symbol, ending = end - len(kana), last.symbol, kana + ending
        return (end, symbol, ending) if ending else None

    def _looked_up(self, paths: Sequence[Path]) -> tuple[list[str], list[str]]:
        """The words and the characters for the span, and for the likeliest stem in its place."""
        converter = self._converter
        reading = to_hiragana(fold(self._typed[self._start : self._end]))
        words = [text for _, text in converter.words_read(reading)]
        characters = converter.characters_read(reading)
        stems = (self._stem(path) for cost, path in paths if cost < paths[0][0] + CLOSE_COST)
        if stem := next(filter(None, stems), None):
            end, symbol, ending = stem
            reading = to_hiragana(fold(self._typed[self._start : end]))
            words += [text + ending for text in converter.words_like(reading, symbol)]
            if not converter.inflects(symbol):
                characters += [text + ending for text in converter.characters_read(reading)]
        return [text for text in words if not has_mixed_styles(text)], characters

"""Writes the spoken numbers of a conversion in digits or in kanji."""

import re
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from kotowari._convert.words import ConvertedWord
from kotowari._text.kana import is_hiragana, standard_form, to_hiragana

Words = list[ConvertedWord]
Style = Callable[[int], str]

_DIGITS = "〇一二三四五六七八九"
_SMALL_UNITS = {"千": 1000, "百": 100, "十": 10}
_LARGE_UNITS = {"兆": 10**12, "億": 10**8, "万": 10**4}
_KANJI = _DIGITS + "".join(_SMALL_UNITS)
_LONGEST = 32  # letters of a number
_NUMERALS = re.compile(f"[0-9{_KANJI}{''.join(_LARGE_UNITS)}]+")
# The dictionary has some numbers with their counters as plain nouns, like 四国 and 一緒.
_COUNTED = re.compile(f"[0-9]|[{_KANJI}]+(?:[年月日時分秒円人個回つ]|[日時年]間)[ぁ-ん]*$")
_DATE = re.compile(f"(?:[0-9{_KANJI}]+[万億兆年月日時分秒]?)+")
# Parts of a date, of a time or of one large number, in different styles.
_MIXED = re.compile(
    f"[0-9][年月日時分][{_KANJI}]+[月日時分秒]|[{_KANJI}][年月日時分][0-9]+[月日時分秒]"
    f"|[0-9][万億兆][{_KANJI}]|[{_KANJI}][万億兆][0-9]"
)
has_digit = re.compile(r"\d").search
has_numeral = re.compile(f"[0-9{_KANJI}]").search


def _sections(value: int, style: Style) -> str:
    text = ""
    for name, unit in (*_LARGE_UNITS.items(), ("", 1)):
        section, value = divmod(value, unit)
        text += style(section) + name if section else ""
    return text


def _section_in_kanji(value: int) -> str:
    text = ""
    for name, unit in _SMALL_UNITS.items():
        digit, value = divmod(value, unit)
        text += (_DIGITS[digit] if digit > 1 else "") + name if digit else ""
    return text + (_DIGITS[value] if value else "")


def in_kanji(value: int) -> str:
    return _sections(value, _section_in_kanji)


def in_digits(value: int) -> str:
    """With 万, 億 and 兆, as in 3万5000."""
    return _sections(value, str)


def _value_of(text: str) -> int | None:
    """None for numerals that are not one number, such as the 二三 of 二三日."""
    if len(text) > _LONGEST:
        return None
    total = section = 0
    pieces = re.findall("[0-9]+|.", text)
    digit = 0
    for piece in pieces:
        if piece in _LARGE_UNITS:
            total, section, digit = total + (section + digit) * _LARGE_UNITS[piece], 0, 0
        elif piece in _SMALL_UNITS:
            section, digit = section + (digit or 1) * _SMALL_UNITS[piece], 0
        else:
            digit = int(piece) if piece.isascii() else _DIGITS.index(piece)
    total += section + digit
    if not 0 < total < 10**16:
        return None
    # Whatever its style, one number has the numerals of its own kanji form.
    spelled = "".join(in_kanji(int(piece)) if piece.isascii() else piece for piece in pieces)
    return total if spelled.replace("一千", "千") == in_kanji(total) else None


class _Number(NamedTuple):
    first: int  # among the words
    last: int
    value: int
    rest: str  # of its last word


class NumberWriter:
    """For the paths over `typed`. What was typed as a numeral stays, and so do the `pins`.

    No number is written across one of the `cuts`. `is_numeral` asks about a word's symbol.
    """

    def __init__(
        self,
        typed: str,
        is_numeral: Callable[[int], bool],
        cuts: Collection[int],
        pins: Collection[ConvertedWord],
    ) -> None:
        self._typed = typed
        self._is_numeral = is_numeral
        self._cuts = cuts
        self._pinned = {pin.start for pin in pins}

    def variants(self, words: Words) -> list[Words]:
        """The path with all its numbers in digits, and in kanji; nothing if it has no number."""
        numbers = self._numbers(words)
        styles = (in_digits, in_kanji) if numbers else ()
        return [_written(words, numbers, style) for style in styles]

    def unmixed(self, words: Words) -> Words:
        """Each date, time or number in one style: digits, unless a part must stay in kanji."""
        for style in (in_digits, in_kanji):
            text = "".join([word.text for word in words])
            if not has_mixed_styles(text):
                break
            mixed = {
                at
                for date in _DATE.finditer(text)
                if has_mixed_styles(date[0])
                for at in range(*date.span())
            }
            offsets = [0]
            for word in words:
                offsets.append(offsets[-1] + len(word.text))
            numbers = [each for each in self._numbers(words) if offsets[each.first] in mixed]
            words = _written(words, numbers, style)
        return words

    def _numbers(self, words: Words) -> list[_Number]:
        runs: list[tuple[int, int, str, str]] = []
        for at, word in enumerate(words):
            match = _NUMERALS.match(word.text)
            if not match or not (self._is_numeral(word.symbol) or _COUNTED.match(word.text)):
                continue
            first, numerals = at, match[0]
            if runs and runs[-1][1] == at - 1 and not runs[-1][3] and word.start not in self._cuts:
                first, _, earlier, _ = runs.pop()
                numerals = earlier + numerals
            runs.append((first, at, numerals, word.text[match.end() :]))
        return [
            _Number(first, last, value, rest)
            for first, last, numerals, rest in runs
            if (value := _value_of(numerals)) and self._is_spoken(words[first : last + 1])
        ]

    def _is_spoken(self, words: Words) -> bool:
        typed = self._typed[words[0].start : words[-1].end]
        is_free = self._pinned.isdisjoint(word.start for word in words)
        return is_free and is_hiragana(to_hiragana(standard_form(typed)))


def has_mixed_styles(text: str) -> bool:
    return _MIXED.search(text) is not None


def _written(words: Words, numbers: Sequence[_Number], style: Style) -> Words:
    words = list(words)
    for first, last, value, rest in reversed(numbers):
        left, right = words[first], words[last]
        symbols = [each for word in words[first : last + 1] for each in (word.symbol, *word.tail)]
        words[first : last + 1] = [
            ConvertedWord(
                left.start,
                right.end,
                style(value) + rest,
                symbols[0],
                tuple(symbols[1:]),
                left.left_id,
                right.right_id,
                is_listed=True,
            )
        ]
    return words

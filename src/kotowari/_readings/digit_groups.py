"""Reads groups of digits joined by punctuation: times, dates, fractions, phone numbers, scores."""

import re
from collections.abc import Callable, Sequence
from functools import cache
from math import gcd

from kotowari._readings.quantities import Context, Readings, whole
from kotowari._text.counters import read_counted
from kotowari._text.numerals import BEFORE_S_T, geminated, read_number, spell_digits

_MONTH = "(1[0-2]|0?[1-9])"
_DAY = "([12][0-9]|3[01]|0?[1-9])"
_YEAR = "((?:1[89]|2[01])[0-9]{2})"
_HYPHEN = "[-‐‑‒–―ー]"
_DIGITS = re.compile(r"\d+")


def _name(digits: str) -> str:
    return read_number(str(int(digits))) or ""


def _with_counters(groups: Sequence[str], counters: str) -> Readings:
    """Each separator is read as a counter; the last counter goes with its number."""
    readings: list[str] = []
    for at, (digits, counter) in enumerate(zip(groups, counters, strict=True), 1):
        number, unit = read_counted(str(int(digits)), counter, before="月") or ("", "")
        if not int(digits):
            number = "れい"
        if at < len(groups):
            readings += (*whole(number, digits), unit)
        else:
            readings += whole(number + unit, digits)
    return tuple(readings)


def _linked(found: re.Match[str], link: str) -> Readings:
    readings: list[str] = []
    *groups, last = _DIGITS.findall(found[0])
    for digits in groups:
        name = geminated(_name(digits), BEFORE_S_T) if link == "てん" else _name(digits)
        readings += (*whole(name, digits), link)
    return (*readings, *whole(_name(last), last))


def _time(found: re.Match[str], context: Context) -> Readings:
    groups = [digits for digits in found.groups() if digits]
    while len(groups) > 1 and groups[-1] == "00":  # 10:00 is just じゅうじ
        groups.pop()
    readings = _with_counters(groups, "時分秒"[: len(groups)])
    if len(groups) == 1:
        readings = (*whole(readings[0].removesuffix("じ"), groups[0]), "じ")
    has_counter = found.end() == len(found.string) and context.counter == "分"  # 10:30分
    return readings + ("",) * (len(found[0]) + has_counter - len(readings))


def _date(found: re.Match[str], context: Context) -> Readings:
    return _with_counters(_DIGITS.findall(found[0]), "年月日")


def _month(found: re.Match[str], context: Context) -> Readings:
    return _with_counters(found.groups(), "年月")


def _day(found: re.Match[str], context: Context) -> Readings | None:
    month, day = map(int, found.groups())
    rest = found.string[found.end() : found.end() + 2]
    is_simple = month < day and gcd(month, day) == 1 and (day <= 5 or day == 8 or month == 1)
    is_fraction = is_simple and day <= 10 and "0" not in (found[1][0], found[2][0])
    # A bracket before Japanese holds the day of the week.
    if context.before == "じ" or (is_fraction and rest != "(" and context.before != "年"):
        return None
    return _with_counters(found.groups(), "月日")


def _digit_by_digit(found: re.Match[str], context: Context) -> Readings:
    marks = {"〒": "ゆうびんばんごう", "+": "ぷらす"}
    return tuple(spell_digits(c)[0] if c.isdecimal() else marks.get(c, "の") for c in found[0])


def _code(found: re.Match[str], context: Context) -> Readings | None:
    """A postal code or a local phone number, unless it is like 500-1000 or 1990-1995."""
    first, last = map(int, found.groups())
    is_range = first < last and (first % 50 == last % 50 == 0 or 1000 <= first < last < 2200)
    return None if is_range else _digit_by_digit(found, context)


def _house_number(found: re.Match[str], context: Context) -> Readings:
    return _linked(found, "の")


def _version(found: re.Match[str], context: Context) -> Readings:
    return _linked(found, "てん")


def _ratio(found: re.Match[str], context: Context) -> Readings:
    return _linked(found, "たい")


def _pair(found: re.Match[str], context: Context) -> Readings | None:
    """2-1 is a score, a house number or else a range."""
    rest = found.string[found.end() : found.end() + 1]
    is_rising = int(found[1]) < int(found[2])
    if is_rising and (rest.isalpha() or rest == "%" or (not rest and context.counter)):
        return None
    if not rest and context.after in ("で", "と") and context.before != "目":
        return _linked(found, "たい")
    if len(found[1]) == 4 or (not found.start() and context.before in ("漢", "目")):
        return _linked(found, "の")
    return None if is_rising else _linked(found, "たい")


_Reader = Callable[[re.Match[str], Context], Readings | None]
_FORMS: list[tuple[str, _Reader]] = [
    ("([0-2]?[0-9]):([0-5][0-9])(?::([0-5][0-9]))?", _time),
    (rf"{_YEAR}([-/.]){_MONTH}\2{_DAY}", _date),
    (f"{_YEAR}/{_MONTH}", _month),
    (f"{_MONTH}/{_DAY}(?!/)", _day),
    (rf"〒\d{{3}}{_HYPHEN}?\d{{4}}", _digit_by_digit),
    (rf"0\d{{1,4}}(?:{_HYPHEN}\d{{1,4}}{_HYPHEN}|\(\d{{1,4}}\))\d{{3,4}}", _digit_by_digit),
    (rf"0\d{{1,4}}\)\d{{1,4}}{_HYPHEN}\d{{4}}", _digit_by_digit),
    (rf"\+\d{{1,3}}(?:{_HYPHEN}\d{{1,4}}){{3}}", _digit_by_digit),
    (rf"(\d{{3,4}}){_HYPHEN}(\d{{4}})(?!{_HYPHEN}\d)", _code),
    (rf"\d{{1,4}}(?:{_HYPHEN}\d{{1,4}}){{2,4}}", _house_number),
    (r"\d{1,4}(?:\.\d{1,5}){2,4}", _version),
    (r"\d{1,4}(?::\d{1,6}){1,4}", _ratio),
    (rf"(?!(?:19|20)\d\d)(\d{{1,4}}){_HYPHEN}(\d{{1,3}})(?![:/])", _pair),
]
_START = re.compile(rf"[〒+]\d|\d{{1,5}}(?:[:/.()]|{_HYPHEN})\d")


@cache
def _compiled_forms() -> list[tuple[re.Pattern[str], _Reader]]:
    return [(re.compile(pattern + r"(?![,.]?\d)"), reader) for pattern, reader in _FORMS]


def read_digit_groups(text: str, at: int, context: Context) -> Readings | None:
    """The reading of the groups that begin at `at`, if they have a known form."""
    if _START.match(text, at):
        for pattern, reader in _compiled_forms():
            if found := pattern.match(text, at):
                return reader(found, context)
    return None

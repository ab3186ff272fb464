"""Divides the reading of a number, and of its counter, among their letters."""

import re
from functools import lru_cache
from typing import NamedTuple

from kotowari._text.counters import COUNTERS, join_counter
from kotowari._text.numerals import read_number, spell_digits

Readings = tuple[str, ...]  # one for each letter; "" if read with the one before


class Context(NamedTuple):
    """All that the rules know of the text round a run of numerals, Latin letters and symbols."""

    before: str  # a telling letter; else 漢 for any kanji, ア for katakana, 0 for a quantity, or ""
    counter: str  # the longest that follows
    after: str  # what follows the counter, if it is telling


_LONGEST_NUMBER = 40  # letters
_UNIT_SOUNDS = {
    "十": re.compile("じゅう"),
    "百": re.compile("[ひびぴ]ゃく"),
    "千": re.compile("[せぜ]ん"),
    "万": re.compile("まん"),
    "億": re.compile("おく"),
    "兆": re.compile("ちょう"),
}
# 何 changes the sound of what follows as 三 does; 数, like 五, changes nothing.
_STAND_INS = str.maketrans("何数零", "三五〇")
_OWN_NAMES = {"何": "なん", "数": "すう", "零": "れい"}
_ACCOUNTING = re.compile(r"([\d,]{2,})(千|百万)")  # 1,200千円
_DIGIT = r"[\d〇一二三四五六七八九何数零]"
_ILL_FORMED = re.compile(
    f"^[万億兆].|^〇〇+$|{_DIGIT}[何数零]|[何数零]{_DIGIT}"
    f"|{_DIGIT}{{2}}[十百千]|十{_DIGIT}{{2}}|百{_DIGIT}{{3}}|[千万]{_DIGIT}{{5}}"
)
_FIRST_OF_PAIR = ("いち", "に", "さん", "し", "ご", "ろく", "しち", "はち")
_PAIR_NAMES = {
    digits[at : at + 2]: name
    for digits in ("123456789", "一二三四五六七八九")
    for at, name in enumerate(_FIRST_OF_PAIR)
}
_PAIR = re.compile(f"(?<!{_DIGIT})({_DIGIT})(、?)({_DIGIT})(?!{_DIGIT})")
_TENTHS = frozenset("袖丈咲刈")


def whole(reading: str, spelling: str) -> Readings:
    """A reading that cannot be divided."""
    return (reading, *[""] * (len(spelling) - 1))


def divide_number(number: str) -> Readings | None:
    """3万5000 is さん, まん, ごせん and three blanks. None if it is no number."""
    return _divided(number) if len(number) <= _LONGEST_NUMBER else None


@lru_cache(maxsize=1 << 14)
def _divided(number: str) -> Readings | None:
    if found := _ACCOUNTING.fullmatch(number):
        head, tail = divide_number(found[1]), divide_number(found[2])
        return head + tail if head and tail else None
    reading = read_number(number.translate(_STAND_INS))
    if reading is None or _ILL_FORMED.search(number):
        return None
    parts = [""] * len(number)
    first = done = 0  # the letter and the kana after the last unit
    for at, letter in enumerate(number):
        if letter in _UNIT_SOUNDS:
            sound = _UNIT_SOUNDS[letter].search(reading.replace("じゅっ", "じゅう"), done)
            if sound is None:
                return whole(reading, number)
            parts[first] = reading[done : sound.start()]
            parts[at] += reading[sound.start() : sound.end()]
            first, done = at + 1, sound.end()
    parts[min(first, len(number) - 1)] += reading[done:]
    if not parts[0]:  # 一百, read ひゃく
        return whole(reading, number)
    return tuple(_OWN_NAMES.get(letter, part) for letter, part in zip(number, parts, strict=True))


def divide_estimate(number: str) -> Readings | None:
    """Two digits in a row may mean "about": 2、3 is にさん, and 十四五 is じゅうしご."""
    found = _PAIR.search(number)
    name = found and _PAIR_NAMES.get(found[1] + found[3])
    if not found or not name:
        return None
    at = found.start()
    rest = divide_number(number[:at] + number[found.start(3) :])
    return rest and (*rest[:at], *whole(name, found[1] + found[2]), *rest[at:])


def spell_out(number: str) -> Readings:
    """Digit by digit, for what is too long to be a number."""
    marks = {",": "", ".": "てん"}
    return tuple([marks[c] if c in marks else spell_digits(c)[0] for c in number])


def add_counter(
    number: Readings, counter: str, before: str = "", after: str = ""
) -> Readings | None:
    """The readings of a number and then of one of `COUNTERS`; None if they do not go together."""
    pair = _join("".join(number), counter, before, after)
    if pair is None:
        return None
    reading, unit = pair
    rest = COUNTERS[counter][1:]
    # Only the end of the number and the start of the counter change, except in 二十日.
    last = max(at for at, part in enumerate(number) if part)
    if not reading.startswith("".join(number[:last])):
        last = 0
    changed = reading.removeprefix("".join(number[:last]))
    blanks = [""] * (len(number) - last - 1)
    return (*number[:last], changed, *blanks, unit.removesuffix("".join(rest)), *rest)


def _join(reading: str, counter: str, before: str, after: str) -> tuple[str, str] | None:
    """`join_counter`, with the cases that need more context than it is given elsewhere."""
    if counter == "分" and (before == "割" or after in _TENTHS):
        return {"なな": "しち", "きゅう": "く"}.get(reading, reading), "ぶ"
    if counter == "分" and before == "度" and "じゅう" not in reading:
        return reading, "ぶ"  # 36度5分
    if counter == "番" and reading == "ひゃくじゅう":
        return "ひゃくとお", "ばん"
    if counter == "組" and before == "年" and reading in ("いち", "に"):
        return reading, "くみ"
    if counter == "日" and after in ("付", "午", "("):
        before = "月"
    return join_counter(reading, counter, before, after)

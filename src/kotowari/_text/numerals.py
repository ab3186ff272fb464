"""How Japanese numbers are read aloud."""

from functools import lru_cache
from unicodedata import decimal

_DIGIT_NAMES = ("ぜろ", "いち", "に", "さん", "よん", "ご", "ろく", "なな", "はち", "きゅう")
_KANJI_DIGITS = "〇一二三四五六七八九"
_SMALL_UNITS = {"十": 10, "百": 100, "千": 1000}
_LARGE_UNITS = {"万": 10**4, "億": 10**8, "兆": 10**12}
_UNIT_NAMES = {10: "じゅう", 100: "ひゃく", 1000: "せん"}
_LARGE_NAMES = {10**16: "けい", 10**12: "ちょう", 10**8: "おく", 10**4: "まん", 1: ""}
_IRREGULAR = {
    300: "さんびゃく",
    600: "ろっぴゃく",
    800: "はっぴゃく",
    3000: "さんぜん",
    8000: "はっせん",
}
_NUMERALS = frozenset((*_KANJI_DIGITS, *_SMALL_UNITS, *_LARGE_UNITS))
_MAX_DIGITS = 20

# Endings of a number that geminate (っ) before a counter, by the counter's first consonant.
BEFORE_S_T = ("いち", "はち", "じゅう")
BEFORE_K_H = (*BEFORE_S_T, "ろく", "ゃく")


def starts_number(letter: str) -> bool:
    return letter.isdecimal() or letter in _NUMERALS


def geminated(reading: str, endings: tuple[str, ...]) -> str:
    """いち → いっ, if the reading has one of `endings`."""
    return reading[:-1] + "っ" if reading.endswith(endings) else reading


def spell_digits(digits: str) -> tuple[str, ...]:
    """The name of each decimal digit."""
    return tuple([_DIGIT_NAMES[int(digit)] for digit in digits])


@lru_cache(4096)
def read_number(text: str) -> str | None:
    """The reading of a number in digits, kanji or both; None for any other text."""
    plain = "".join(map(_plain, text))
    if not plain or plain[0] == "." or not all(c in "0123456789." or c in _NUMERALS for c in plain):
        return None
    whole, point, fraction = plain.partition(".")
    if point:
        unit = fraction.lstrip("0123456789")
        digits = fraction.removesuffix(unit)
        before = "れい" if whole == "0" else read_number(whole)
        if not digits or before is None or (unit and unit not in _LARGE_UNITS):
            return None
        after = _spell(digits) + _LARGE_NAMES[_LARGE_UNITS.get(unit, 1)]
        return geminated(before, BEFORE_S_T) + "てん" + after
    if plain.isdecimal() and (plain[0] == "0" or len(plain) > _MAX_DIGITS):
        return _spell(plain)
    if plain in _LARGE_UNITS:
        return _LARGE_NAMES[_LARGE_UNITS[plain]]
    value = _value(plain) if len(plain) <= 2 * _MAX_DIGITS else None
    return _read_integer(value, "1千" in plain) if value and value < 10**_MAX_DIGITS else None


def _plain(letter: str) -> str:
    if letter.isdecimal():
        return str(decimal(letter))
    if letter in _KANJI_DIGITS:
        return str(_KANJI_DIGITS.index(letter))
    return {",": "", "，": "", "．": ".", "・": "."}.get(letter, letter)


def _spell(digits: str) -> str:
    return "".join(spell_digits(digits))


def _value(plain: str) -> int | None:
    """None where units do not fall from left to right, as in 十十."""
    total = section = 0
    digits = ""
    small = large = 10**_MAX_DIGITS  # the last unit of each kind
    for letter in plain:
        if letter in _SMALL_UNITS:
            if _SMALL_UNITS[letter] >= small:
                return None
            small = _SMALL_UNITS[letter]
            section += int(digits or 1) * small
            digits = ""
        elif letter in _LARGE_UNITS:
            if _LARGE_UNITS[letter] >= large:
                return None
            small, large = 10**_MAX_DIGITS, _LARGE_UNITS[letter]
            total += (section + int(digits or 0) or 1) * large
            section = 0
            digits = ""
        else:
            digits += letter
    return total + section + int(digits or 0)


def _read_integer(value: int, writes_one: bool) -> str:
    """千 is いっせん in 千万, and where its 一 is written."""
    reading = ""
    for unit, name in _LARGE_NAMES.items():
        section, value = divmod(value, unit)
        if section:
            section_reading = _read_section(section)
            if (section == 1000 and name) or (section // 1000 == 1 and writes_one):
                section_reading = "いっ" + section_reading
            endings = {"ちょう": BEFORE_S_T, "けい": BEFORE_K_H}.get(name, ())
            reading += geminated(section_reading, endings) + name
    return reading


def _read_section(value: int) -> str:
    reading = ""
    for unit in (1000, 100, 10):
        digit, value = divmod(value, unit)
        if digit:
            regular = (_DIGIT_NAMES[digit] if digit > 1 else "") + _UNIT_NAMES[unit]
            reading += _IRREGULAR.get(digit * unit, regular)
    return reading + (_DIGIT_NAMES[value] if value else "")

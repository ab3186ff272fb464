"""Writes a number in digits, however it was written."""

import re

_DIGITS = str.maketrans("〇零一二三四五六七八九壱弐参", "00123456789123")
_SMALL_UNITS = {"千": 1000, "百": 100, "十": 10}
_LARGE_UNITS = {"兆": 10**12, "億": 10**8, "万": 10**4}
_PLAIN = re.compile(r"(?:[0-9]+|[0-9]{1,3}(?:,[0-9]{3})+)(?:\.[0-9]+)?")
_TENS = "(?:[0-9]{2}|(?:[1-9]?十)?[0-9]?)"
_HUNDREDS = f"(?:[0-9]{{3}}|(?:[1-9]?百)?{_TENS})"
_GROUP = f"(?:[0-9],?[0-9]{{3}}|(?:[1-9]?千)?{_HUNDREDS})"
_WITH_UNITS = re.compile("".join(f"(?:({_GROUP}){unit})?" for unit in _LARGE_UNITS) + f"({_GROUP})")
_PIECE = re.compile("([0-9]?)([千百十])|([0-9]+)")
# Two digits in a row, as in 二三日 and 十五六, are a rough count.
_DIGIT = "[〇一二三四五六七八九]"
_ROUGH = re.compile(f"(?<!{_DIGIT})(?:一二|二三|三四|四五|五六|六七|七八|八九)(?!{_DIGIT})")


def in_digits(number: str) -> str | None:
    """二千五百, 2千500 and 2,500 are all 2500. None for what has no one value, as 数十 and 万."""
    text = number.translate(_DIGITS)
    if not text or _ROUGH.search(number):
        return None
    if _PLAIN.fullmatch(text):
        return (text.rstrip("0").rstrip(".") if "." in text else text).replace(",", "")
    if not (match := _WITH_UNITS.fullmatch(text)) or "" in match.groups()[:-1]:
        return None
    units = (*_LARGE_UNITS.values(), 1)
    return str(sum(_value(g) * unit for g, unit in zip(match.groups(""), units, strict=True)))


def _value(group: str) -> int:
    pieces = _PIECE.findall(group.replace(",", ""))
    return sum(int(ones or int(n or 1) * _SMALL_UNITS[unit]) for n, unit, ones in pieces)

"""Romaji to hiragana, as input methods type it."""

import re

from kotowari._text.folding import fold

_ROWS = {
    "": "あ い う え お",
    "k": "か き く け こ",
    "c": "か し く せ こ",
    "q": "くぁ くぃ く くぇ くぉ",
    "g": "が ぎ ぐ げ ご",
    "s": "さ し す せ そ",
    "z": "ざ じ ず ぜ ぞ",
    "t": "た ち つ て と",
    "d": "だ ぢ づ で ど",
    "n": "な に ぬ ね の",
    "h": "は ひ ふ へ ほ",
    "b": "ば び ぶ べ ぼ",
    "p": "ぱ ぴ ぷ ぺ ぽ",
    "m": "ま み む め も",
    "y": "や い ゆ いぇ よ",
    "r": "ら り る れ ろ",
    "w": "わ うぃ う うぇ を",
    "wh": "うぁ うぃ う うぇ うぉ",
    "sh": "しゃ し しゅ しぇ しょ",
    "ch": "ちゃ ち ちゅ ちぇ ちょ",
    "j": "じゃ じ じゅ じぇ じょ",
    "ts": "つぁ つぃ つ つぇ つぉ",
    "f": "ふぁ ふぃ ふ ふぇ ふぉ",
    "v": "ゔぁ ゔぃ ゔ ゔぇ ゔぉ",
    "x": "ぁ ぃ ぅ ぇ ぉ",
    "l": "ぁ ぃ ぅ ぇ ぉ",
}
_WITH_SMALL_Y = (
    "ky:き gy:ぎ sy:し zy:じ jy:じ ty:ち cy:ち dy:ぢ ny:に hy:ひ by:び py:ぴ my:み ry:り"
)
_WITH_SMALL_Y += " fy:ふ vy:ゔ th:て dh:で xy: ly:"
_WITH_SMALL_VOWEL = "tw:と dw:ど kw:く gw:ぐ"
_OTHERS = {
    **dict.fromkeys(("xtu", "ltu", "xtsu", "ltsu"), "っ"),
    "xwa": "ゎ",
    "lwa": "ゎ",
    "wyi": "ゐ",
    "wye": "ゑ",
    "xn": "ん",
    "n'": "ん",
    "-": "ー",
    ",": "、",
    ".": "。",
    "[": "「",
    "]": "」",
    "/": "・",
}


def _table() -> dict[str, str]:
    rows = {consonant: row.split() for consonant, row in _ROWS.items()}
    for pairs, endings in ((_WITH_SMALL_Y, "ゃぃゅぇょ"), (_WITH_SMALL_VOWEL, "ぁぃぅぇぉ")):
        for consonant, _, kana in (pair.partition(":") for pair in pairs.split()):
            rows[consonant] = [kana + ending for ending in endings]
    table = {c + v: kana for c, row in rows.items() for v, kana in zip("aiueo", row, strict=True)}
    return table | _OTHERS


_KANA = _table()
_SYLLABLE = re.compile(
    # A number, or a word that starts with a capital, stays as it is.
    r"(?P<kept>\d+(?:[.,]\d+)*|[A-Z][a-z]+|[A-Z]+)"
    rf"|(?P<kana>{'|'.join(map(re.escape, sorted(_KANA, key=len, reverse=True)))})"
    # In onna the second n starts a syllable; in konnnichiha and honn it does not.
    r"|(?P<n>nn(?![aiueoy])|n|m(?=[bp]))"
    r"|(?P<double>(?P<consonant>[b-df-hj-mp-tv-z])(?=(?P=consonant))|t(?=ch))"
)


def _kana(match: re.Match[str]) -> str:
    return match["kept"] or _KANA.get(match["kana"]) or ("ん" if match["n"] else "っ")


def romaji_to_kana(text: str) -> str:
    """Whatever is not romaji passes through."""
    narrow = "".join(fold(letter) if "！" <= letter <= "ｚ" else letter for letter in text)
    return _SYLLABLE.sub(_kana, narrow)

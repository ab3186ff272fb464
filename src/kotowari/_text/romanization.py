"""Spells sounds in Latin letters, by modified Hepburn or by Kunrei-shiki."""

import re
from functools import lru_cache
from typing import NamedTuple

_ROWS = {
    "": "あいうえお", "k": "かきくけこ", "g": "がぎぐげご", "s": "さしすせそ", "z": "ざじずぜぞ",
    "t": "たちつてと", "d": "だ・・でど", "n": "なにぬねの", "h": "はひふへほ", "b": "ばびぶべぼ",
    "p": "ぱぴぷぺぽ", "m": "まみむめも", "y": "や・ゆ・よ", "r": "らりるれろ", "w": "わ・・・・",
}  # fmt: skip
_KUNREI = {
    kana: consonant + vowel
    for consonant, row in _ROWS.items()
    for kana, vowel in zip(row, "aiueo", strict=True)
    if kana != "・"
}
_KUNREI |= {"ぢ": "zi", "づ": "zu", "ゐ": "i", "ゑ": "e", "を": "o", "ゔ": "vu"}
_HEPBURN = _KUNREI | {"し": "shi", "じ": "ji", "ぢ": "ji", "ち": "chi", "つ": "tsu", "ふ": "fu"}
_SMALL = dict(zip("ぁぃぅぇぉゃゅょゎ", [*"aiueo", "ya", "yu", "yo", "wa"], strict=True))
# The consonant that a kana leaves before a small one, where that is not its own: ファ, ウィ, クァ.
_GLIDES = {"い": "y", "う": "w", "く": "kw", "ぐ": "gw", "ふ": "f", "つ": "ts"}

VOWEL_OF = {kana: letters[-1] for kana, letters in (_KUNREI | _SMALL).items()}

_SYLLABLE = re.compile(f"(っ*)([{''.join(_KUNREI)}]?)([{''.join(_SMALL)}]?)([ーアウエオ]*)")
_AMBIGUOUS_N = re.compile("ん(?=[あいうえおやゆよ])")
_MACRONS = dict(zip("aiueo", "āīūēō", strict=True))
_CIRCUMFLEXES = dict(zip("aiueo", "âîûêô", strict=True))


class RomajiStyle(NamedTuple):
    kunrei: bool = False
    macrons: bool = True  # Kunrei-shiki has circumflexes in their place


HEPBURN = RomajiStyle()


@lru_cache(maxsize=1 << 16)
def romanize(sounds: str, style: RomajiStyle = HEPBURN) -> str:
    """`sounds` are as `sounds.mark_long_vowels` gives them. All but kana stays as it is."""

    def spell(found: re.Match[str]) -> str:
        doubled, kana, small, long = found.groups()
        letters = _syllable(kana, small, style.kunrei)
        if not letters:
            return ""
        if doubled and letters[0] not in "aiueo":
            letters = ("t" if letters.startswith("ch") else letters[0]) + letters
        if long and style.macrons:
            return letters[:-1] + (_CIRCUMFLEXES if style.kunrei else _MACRONS)[letters[-1]]
        return letters

    # Both systems write ei and ii, however they are said.
    text = _AMBIGUOUS_N.sub("n'", sounds.replace("イ", "い")).replace("ん", "n")
    return _SYLLABLE.sub(spell, text)


def _syllable(kana: str, small: str, kunrei: bool) -> str:
    letters = (_KUNREI if kunrei else _HEPBURN).get(kana, "")
    ending = _SMALL.get(small, "")
    if not letters or not ending:
        return letters + ending
    consonant = letters[:-1]
    if consonant in ("sh", "ch", "j"):
        return consonant + ending[-1]
    if len(ending) == 2:
        return ("f" if kana == "ふ" else consonant or letters) + ending
    if kana in _GLIDES:
        return _GLIDES[kana] + ending
    if letters[-1] == "i":
        return consonant + "y" + ending
    return (consonant or letters) + ending

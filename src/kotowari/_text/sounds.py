"""From kana as they are spelled to kana as they are said.

Sounds are written in hiragana, but a vowel that only lengthens the one before is in katakana:
とウきょウ, せんせイ. A pronunciation has ー there, while romaji needs to know which vowel it was.
"""

import re
from collections.abc import Container
from functools import lru_cache
from unicodedata import normalize

from kotowari._text.kana import to_katakana
from kotowari._text.romanization import VOWEL_OF

_LENGTHENED_BY = {"a": "あ", "i": "い", "u": "う", "e": "えい", "o": "おう"}
_SMALL_VOWELS = "ぁぃぅぇぉ"
_MERGED = str.maketrans("をぢづゐゑゕゖ", "おじずいえかか")
_LONG_VOWEL = re.compile("[アイウエオ]")


def expand_repeats(kana: str, before: str = "") -> str:
    """いすゞ gives いすず. `before` is the kana that a mark at the start repeats."""
    letters = []
    for letter in kana:
        if letter in "ゝゞ" and before in VOWEL_OF:
            plain = normalize("NFD", before)[0]
            voiced = normalize("NFC", plain + "\u3099")
            letter = voiced if letter == "ゞ" and len(voiced) == 1 else plain
        letters.append(letter)
        before = letter
    return "".join(letters)


def mark_long_vowels(kana: str, breaks: Container[int] = ()) -> str:
    """The sounds of hiragana. A vowel at one of the offsets `breaks` starts a syllable."""
    sounds = []
    vowel = ""
    for at, letter in enumerate(kana):
        glides = kana[at + 1 : at + 2] in tuple(_SMALL_VOWELS) and letter == "う"  # ハロウィン
        if letter in _SMALL_VOWELS and VOWEL_OF[letter] == vowel:
            letter = "ー"
        elif letter in _LENGTHENED_BY.get(vowel, "") and at not in breaks and not glides:
            letter = to_katakana(letter)
        vowel = VOWEL_OF.get(letter, "")
        sounds.append(letter)
    return "".join(sounds).translate(_MERGED)


def sounds_as_listed(kana: str, pronunciation: str) -> str:
    """The sounds of a reading whose pronunciation a dictionary gives. Both are in hiragana."""
    if kana.endswith("いう") and pronunciation.endswith(("ゆう", "ゆー")):  # romaji has iu
        pronunciation = pronunciation[:-2] + "いう"
    if len(kana) == len(pronunciation):
        pronunciation = "".join(
            to_katakana(spelled) if said == "ー" and spelled in "あいうえお" else said
            for spelled, said in zip(kana, pronunciation, strict=True)
        )
    return pronunciation.translate(_MERGED)


@lru_cache(maxsize=1 << 14)
def to_pronunciation(sounds: str) -> str:
    return to_katakana(_LONG_VOWEL.sub("ー", sounds))

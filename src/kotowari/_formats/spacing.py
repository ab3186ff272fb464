"""Guesses where the text had spaces, for formats that give only words."""

import re
from collections.abc import Sequence
from itertools import pairwise

from kotowari._formats.sentence import Word

# Thai and Lao, Burmese, Khmer, kana and Han are written without spaces.
_UNSPACED = re.compile(
    "[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3001-\u30ff\u3400-\u9fff\U00020000-\U0003ffff]"
)
_CLINGS_LEFT = re.compile(r"[.,;:!?)\]}%”]+|''|n't|'(s|re|ve|d|ll|m)?", re.IGNORECASE)
_CLINGS_RIGHT = re.compile(r"[(\[{$#“]|``?")


def guess_spacing(words: Sequence[Word]) -> None:
    if _UNSPACED.search("".join(word.surface for word in words)):
        return
    for word, following in pairwise(words):
        clings = _CLINGS_RIGHT.fullmatch(word.surface) or _CLINGS_LEFT.fullmatch(following.surface)
        word.space_after = not clings
    words[-1].space_after = True

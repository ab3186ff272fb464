"""Tells legacy encodings apart, by how likely each decoding of the bytes is as text.

General detectors guess when a sample is short, and dictionaries are short. This one says when it
cannot tell.
"""

import codecs
import re
from collections import Counter
from functools import cache
from typing import NamedTuple
from unicodedata import category

from kotowari._text.common_ideographs import CHINESE, JAPANESE


class _Hypothesis(NamedTuple):
    encoding: str
    language: str
    prior: int  # a cost in nats, for how seldom a file is like this


class _Decoding(NamedTuple):
    cost: float
    encoding: str
    language: str
    text: str


_LANGUAGES = ("ja", "zh", "west")
_UTF8 = [_Hypothesis("utf-8", language, prior=0) for language in _LANGUAGES]
_LEGACY = [
    _Hypothesis("cp932", "ja", prior=0),
    _Hypothesis("euc-jp", "ja", prior=0),
    _Hypothesis("gb18030", "zh", prior=3),
    _Hypothesis("gb18030", "ja", prior=6),
    _Hypothesis("windows-1252", "west", prior=1),
]
_WIDE = [
    _Hypothesis(encoding, language, prior=6)
    for encoding in ("utf-16-le", "utf-16-be")
    for language in _LANGUAGES
]
_MAX_SAMPLE_BYTES = 1 << 16
_CLEAR_MARGIN = 5  # nats
_WORST_MEAN = 11.5  # nats for a character that is not ASCII
_INVALID = "\ufffd"
# An accent or a curly quote, misread, takes the next letter with it into an ideograph.
_INSIDE_A_WORD = re.compile(
    r"(?<=[A-Za-z])[^\x00-\x7f](?=[ -~\r\n]|$)|(?<![^ -~\n])[^\x00-\x7f](?=[a-z])"
)
_IN_A_ROW = re.compile(r"(?<=[^\x00-\x7f])[^\x00-\x7f]")
_PLAIN = re.compile("[0-9A-Za-z]")
_IDEOGRAPH = re.compile("[\u4e00-\u9fff]")
_KANA = re.compile("[ぁ-ヺ]")


def _is_first_level(letter: str, language: str) -> bool:
    """Both national standards put their commoner ideographs first."""
    codec, last = ("gb2312", b"\xd8") if language == "zh" else ("euc-jp", b"\xd0")
    return b"\xb0" <= letter.encode(codec, "ignore") < last


@cache
def _cost(letter: str, language: str) -> float:
    """Roughly minus the log-probability of a character in a text of that language."""
    if letter == _INVALID:
        return 30
    if letter in "\t\r\n" or " " <= letter <= "~":
        return 3
    if category(letter) in ("Cc", "Cn", "Co", "Cs"):
        return 20
    if language == "west":
        is_usual = (letter.isalpha() and "À" <= letter <= "ÿ") or letter in "‘’“”–—…€£°©®«»•\xa0"
        return 5.5 if is_usual else 10 if letter < "\u2200" else 20
    if _IDEOGRAPH.match(letter):
        is_common = letter in (CHINESE if language == "zh" else JAPANESE)
        return 6.8 if is_common else 9.3 if _is_first_level(letter, language) else 13
    if "ぁ" <= letter <= "ヺ" or letter == "ー":
        return 12 if language == "zh" else 4.5 if letter <= "ゖ" else 5
    if "ｰ" <= letter <= "ﾟ":
        return 5.2
    if letter in "　、。「」『』・々〜～“”…《》" or "！" <= letter <= "ｚ":
        return 5.5
    return 8 if "｡" <= letter <= "ｯ" else 11


def _total_cost(text: str, language: str) -> float:
    odd = (
        2.5 * len(_IN_A_ROW.findall(text))
        if language == "west"
        else 6 * len(_INSIDE_A_WORD.findall(text))
    )
    return odd + sum(_cost(letter, language) * count for letter, count in Counter(text).items())


def _is_plausible(text: str, language: str, encoding: str) -> bool:
    wide = [letter for letter in text if not letter.isascii() and letter != _INVALID]
    if sum(_cost(letter, language) for letter in wide) > _WORST_MEAN * len(wide) + 10:
        return False
    if language == "west":
        # With no letter or figure on its line, a byte is more likely damage than an accent.
        has_company = any(_PLAIN.search(line) for line in text.splitlines() if not line.isascii())
        return has_company and len(_IN_A_ROW.findall(text)) <= len(wide) / 2 + 2
    # Russian in its own encodings reads as half-width kana, but none from the first rows.
    narrow = [letter for letter in wide if "ｦ" <= letter <= "ﾟ"]
    if sum(letter <= "ｿ" for letter in narrow) < 0.2 * len(narrow) - 2:
        return False
    # Korean in its own encoding reads as ideographs, but not as the usual ones.
    ideographs = _IDEOGRAPH.findall(text)
    usual = sum(letter in CHINESE or letter in JAPANESE for letter in ideographs)
    return encoding == "cp932" or bool(_KANA.search(text)) or usual >= 0.4 * len(ideographs) - 4


def likely_encodings(sample: bytes, may_be_wide: bool) -> list[str]:
    """One if it is clear; several if they fit equally; none if it is in no encoding known here."""
    sample = sample[:_MAX_SAMPLE_BYTES]
    as_utf8 = codecs.getincrementaldecoder("utf-8")("replace").decode(sample)
    invalid = as_utf8.count(_INVALID) - sample.count(_INVALID.encode())
    is_utf8 = (
        2 * invalid < len(as_utf8) - len(as_utf8.encode("ascii", "ignore")) - invalid or not invalid
    )
    if is_utf8 and not (may_be_wide and b"\0" in sample):
        return ["utf-8"]
    hypotheses = (_UTF8 if is_utf8 else _LEGACY) + (_WIDE if may_be_wide else [])
    best, *others = sorted(_decoded(sample, hypothesis) for hypothesis in hypotheses)
    has_few_nuls = 4 * sample.count(b"\0") < len(sample)
    if is_utf8 and (best.encoding == "utf-8" or (not invalid and has_few_nuls)):
        return ["utf-8"]
    if not _is_plausible(best.text, best.language, best.encoding):
        return []
    close = (
        other.encoding
        for other in others
        if other.cost < best.cost + _CLEAR_MARGIN and other.text != best.text
    )
    return list(dict.fromkeys([best.encoding, *close]))


def _decoded(sample: bytes, hypothesis: _Hypothesis) -> _Decoding:
    encoding, language, prior = hypothesis
    is_whole = len(sample) < 4096  # a longer sample may end inside a character
    text = codecs.getincrementaldecoder(encoding)("replace").decode(sample, is_whole)
    return _Decoding(prior + _total_cost(text, language), encoding, language, text)

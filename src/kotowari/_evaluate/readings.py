"""Scores readings against a list. Spellings that sound alike count as the same."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any
from unicodedata import normalize

from kotowari._components import Components
from kotowari._evaluate.tagging import mcnemar
from kotowari._formats.reading_list import ReadingRow
from kotowari._text.kana import to_hiragana
from kotowari._text.romanization import VOWEL_OF

# A list may write a particle as it is spelled or as it is said, so は is わ everywhere.
_ALIKE = dict(zip("はへをぢづゐゑゔ", "わえおじずいえぶ", strict=True))
_ALIKE |= {"ゔ" + small: kana for small, kana in zip("ぁぃぇぉ", "ばびべぼ", strict=True)}
_ALIKE |= {"ゔ" + small: "び" + small for small in "ゃゅょ"}
_SPELLING = re.compile("|".join(sorted(_ALIKE, key=len, reverse=True)))
_VOWEL_KANA = dict(zip("aiueo", "あいうえお", strict=True))
_LENGTHENED_BY = {"a": "ーぁ", "i": "ーぃ", "u": "ーぅ", "e": "ーぇい", "o": "ーぉう"}


def comparable(reading: str) -> str:
    """Without marks, and with a long vowel as that vowel twice. What was left unread stays."""
    letters = to_hiragana("".join(filter(str.isalnum, normalize("NFKC", reading))))
    kana = [""]
    for letter in _SPELLING.sub(lambda found: _ALIKE[found[0]], letters):
        vowel = VOWEL_OF.get(kana[-1], "")
        if kana[-1] + letter == "いう":
            kana[-1] = "ゆ"
        kana.append(_VOWEL_KANA[vowel] if letter in _LENGTHENED_BY.get(vowel, "") else letter)
    return "".join(kana)


def edit_distance(left: str, right: str) -> int:
    """Levenshtein's, by Myers's method: a column of the table is two integers of +1 and -1 bits."""
    places: dict[str, int] = {}
    for at, letter in enumerate(left):
        places[letter] = places.get(letter, 0) | 1 << at
    full = (1 << len(left)) - 1
    plus, minus = full, 0
    for letter in right:
        matches = places.get(letter, 0) | minus
        same = (((matches & plus) + plus) ^ plus) | matches
        across_plus = (minus | ~(same | plus)) << 1 | 1
        across_minus = (plus & same) << 1
        plus, minus = (across_minus | ~(same | across_plus)) & full, across_plus & same & full
    return len(right) + plus.bit_count() - minus.bit_count()


def score_readings(
    components: Components, rows: Sequence[ReadingRow], other: Components | None = None
) -> dict[str, Any]:
    """`exact` is the share of rows read right, and `errors` the edits for every 100 kana."""
    scores, verdicts = score_reader(partial(_read, components), rows)
    if other:
        theirs, their_verdicts = score_reader(partial(_read, other), rows)
        scores["mcnemar"] = {"other_exact": theirs["exact"]} | mcnemar(verdicts, their_verdicts)
    return scores


def _read(components: Components, text: str) -> str:
    return "".join([token.reading for token in components.tagger.one(text)])


def score_reader(
    read: Callable[[str], str], rows: Sequence[ReadingRow]
) -> tuple[dict[str, Any], list[bool]]:
    verdicts = []
    edits = length = 0
    for text, readings in rows:
        found = comparable(read(text))
        wanted = map(comparable, readings)
        distance, size = min((edit_distance(each, found), len(each)) for each in wanted)
        verdicts.append(not distance)
        edits += distance
        length += size
    return {
        "sentences": len(rows),
        "exact": round(100 * sum(verdicts) / len(rows), 2),
        "errors": round(100 * edits / max(length, 1), 2),
    }, verdicts

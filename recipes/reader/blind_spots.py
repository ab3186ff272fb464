"""Finds the readings that the other analysers never give, so that their labels do not unteach them.

They read 空いた as あいた whatever is empty. A reader that has learned only from people knows
お腹がすいた, and a sentence in which it hears such a reading is left out of the labelled text.
So is one whose label goes against a set phrase of the dictionary.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from kotowari._doc.doc import Doc
from kotowari._readings.training.labels import Labels
from kotowari._text.furigana import divide_at_kana
from kotowari._text.kana import to_hiragana

from .teachers import ReadToken

_BLIND_SHARE = 0.1  # of a spelling's labels
_AFTER_NOUN = re.compile("([一-鿿])[がをにのともは]?(?=([一-鿿])[ぁ-ん])")


def _stem(spelling: str, reading: str) -> tuple[str, str]:
    """The first run of letters, with its reading."""
    first, *_ = divide_at_kana(spelling, to_hiragana(reading)) or [(spelling, reading)]
    return first


def blind_spots(
    homographs: dict[str, set[str]], labelled: Iterable[tuple[str, list[ReadToken]]]
) -> set[tuple[str, str]]:
    tokens = Counter(
        (text[start:end], said) for text, each in labelled for start, end, said in each
    )
    counts, totals = Counter[tuple[str, str]](), Counter[str]()
    for token, count in tokens.items():
        stem = spelling, _ = _stem(*token)
        counts[stem] += count
        totals[spelling] += count
    stems = {_stem(spelling, each) for spelling in homographs for each in homographs[spelling]}
    return {stem for stem in stems if counts[stem] < _BLIND_SHARE * totals[stem[0]]}


def disputed(doc: Doc, tokens: list[ReadToken], spots: set[tuple[str, str]]) -> Iterator[str]:
    """The tokens of `doc` that have such a reading where the label has another."""
    labels = {start: _stem(doc.text[start:end], said) for start, end, said in tokens}
    for token in doc:
        label = labels.get(token.start)
        if label and token.surface.startswith(label[0]):
            own = _stem(token.surface, token.reading)
            if own in spots and own[0] == label[0] and own != label:
                yield token.surface


class SetPhrases:
    """How a phrase's last kanji is read after its noun, in any form: 腹が空く gives す for 空."""

    def __init__(self, phrases: Iterable[Labels]) -> None:
        self._readings: dict[tuple[str, str], set[str]] = defaultdict(set)
        for phrase in phrases:
            for reading in phrase.readings(0, len(phrase.text))[:1]:
                parts = divide_at_kana(phrase.text, to_hiragana(reading)) or []
                if len(parts) > 3 and len(parts[-2][0]) == 1:
                    (noun, _), _, (kanji, sound), _ = parts[-4:]
                    self._readings[noun[-1], kanji].add(sound)

    def contradict(self, text: str, tokens: list[ReadToken]) -> bool:
        said = {start: to_hiragana(reading) for start, _, reading in tokens}
        for match in _AFTER_NOUN.finditer(text):
            sounds, label = self._readings.get((match[1], match[2])), said.get(match.end())
            if sounds and label and not label.startswith(tuple(sounds)):
                return True
        return False

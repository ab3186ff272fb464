"""Measures of a language model: cross-entropy, and conversion."""

import re
from collections.abc import Callable, Iterable, Sequence
from math import log
from unicodedata import normalize

from kotowari._components import Components
from kotowari._formats.corpus import Corpus
from kotowari._text.kana import to_hiragana

_JAPANESE_ONLY = re.compile("[ぁ-ゖァ-ヺー一-鿿々、。・「」]+")
_KANA_ONLY = re.compile("[ぁ-ゖー、。・「」]+")


def cross_entropy(components: Components, texts: Sequence[str]) -> float:
    """Bits for each character, with the end of a sentence as one more."""
    bits = -sum(map(components.log_probability, texts)) / log(2)
    return round(bits / sum(len(text) + 1 for text in texts), 3)


def conversion_pairs(gold: Corpus) -> list[tuple[str, str]]:
    """The reading and text of whole sentences that have no digits or Latin letters."""
    pairs = []
    for sentence in gold.sentences:
        kana = to_hiragana("".join((w.reading or "?").split("/")[0] for w in sentence.words))
        is_plain = _JAPANESE_ONLY.fullmatch(sentence.text) and _KANA_ONLY.fullmatch(kana)
        if is_plain and not sentence.is_parenthetical:
            pairs.append((kana, sentence.text))
    return pairs


def common_length(left: str, right: str) -> int:
    """The length of the longest common subsequence, with a row of the table in one integer."""
    places: dict[str, int] = {}
    for at, letter in enumerate(left):
        places[letter] = places.get(letter, 0) | 1 << at
    row = full = (1 << len(left)) - 1
    for letter in right:
        matches = row & places.get(letter, 0)
        row = ((row + matches) | (row - matches)) & full
    return len(left) - row.bit_count()


def best_text(components: Components) -> Callable[[str], str]:
    converter = components.converter_with_words
    return lambda kana: converter.convert(kana, 1, (), {})[0].text


def score_conversion(
    convert: Callable[[str], str], pairs: Iterable[tuple[str, str]]
) -> dict[str, float]:
    results = [(normalize("NFKC", text), normalize("NFKC", convert(kana))) for kana, text in pairs]
    common = sum(common_length(*pair) for pair in results)
    wanted = sum(len(text) for text, _ in results)
    got = sum(len(found) for _, found in results)
    return {
        "sentences": len(results),
        "recall": round(100 * common / wanted, 2),
        "precision": round(100 * common / got, 2),
        "f1": round(200 * common / (wanted + got), 2),
        "exact": round(100 * sum(text == found for text, found in results) / len(results), 2),
    }

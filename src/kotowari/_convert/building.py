"""Packs what a Converter reads, apart from its language model."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import log
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kotowari._convert.links import Link, pack_links
from kotowari._convert.search import JOINS_LEFT, JOINS_RIGHT
from kotowari._formats.corpus import Corpus
from kotowari._learn.ngram_table import COST_PER_NAT
from kotowari._learn.smoothing import to_costs
from kotowari._learn.speller_training import train_speller
from kotowari._learn.tally import Counts
from kotowari._store.arrays import Buffers, prefixed
from kotowari._text.kana import is_hiragana, is_katakana, to_hiragana
from kotowari._text.numerals import BEFORE_K_H, closed_up, read_number

_KATAKANA_TAGS = 2
_PRIOR_STEP = 256
_JOINS_LEFT_SHARE = 0.85
_JOINS_RIGHT_SHARE = 0.98
_CLIPPED_NUMBER_NAMES = {"よん": ("よ", "し", "よっ"), "なな": ("しち",), "きゅう": ("く",)}


def cost_of(probability: float) -> int:
    return round(-log(probability) * COST_PER_NAT)


def is_typable(text: str, reading: str) -> bool:
    """Whether `reading` is kana, or a word such as 、 that is typed as it is written."""
    if not is_hiragana(reading):
        return to_hiragana(text) == reading
    # The analyser reads 飲んだー as のんだ, but nobody who types that wants the mark.
    return text == "~" or all(mark in reading for mark in "ー~ぁぃぅぇぉ" if mark in text)


def pack_ranked_links(links: Iterable[tuple[str, Link]], word_counts: Counts) -> Buffers:
    """From (reading, link) pairs. A reading's links are ranked by their unigram probability."""
    unigrams = to_costs((word_counts + 0.5) / word_counts.sum()).tolist()
    by_reading = defaultdict(list)
    for reading, link in links:
        prior = (unigrams[link.word] + link.cost) // _PRIOR_STEP * _PRIOR_STEP
        by_reading[reading].append((*link, prior))
    for row in by_reading.values():
        row.sort(key=lambda link: (link[3], link))
    return prefixed("links", pack_links(dict(by_reading)))


def number_links(word: int) -> Iterator[tuple[str, Link]]:
    """Digits for spoken numbers up to 9999, and for those of 万 and 億, which chain into more."""
    for value in range(1, 10_000):
        significant = len(str(value).rstrip("0"))
        for unit, nats in (("", 0), ("万", 3), ("億", 5)):
            reading = read_number(f"{value}{unit}") or ""
            forms = [(reading, 0), (closed_up(reading, BEFORE_K_H), 2)]
            for name, clipped in _CLIPPED_NUMBER_NAMES.items():
                if reading.endswith(name) and value > 10:
                    forms += [(reading.removesuffix(name) + each, 2) for each in clipped]
            cost = (4.0 + nats + 1.5 * significant) * COST_PER_NAT
            for form, extra in dict(reversed(forms)).items():
                yield form, Link(f"{value}{unit}", word, round(cost + extra * COST_PER_NAT))


def pack_unknown_words(
    rare: Mapping[tuple[str, int], int], word_counts: Counts, katakana: Sequence[str], order: int
) -> tuple[dict[str, Any], Buffers]:
    """The settings and arrays for typed words that no link has.

    `rare` counts the (text, tag) pairs that stand for such words. `katakana` are words to learn
    the spelling from.
    """
    kinds: dict[str, Counter[int]] = defaultdict(Counter)
    for (text, tag), count in rare.items():
        kinds[_kind(text)][tag] += count
    commonest = max(sum(kinds.values(), Counter[int]()).items(), key=lambda x: x[1], default=[0])[0]
    settings: dict[str, Any] = {
        kind: 1 + max(kinds[kind], key=kinds[kind].__getitem__, default=commonest)
        for kind in ("number", "latin", "symbol", "other")
    }
    shares = kinds["katakana"].most_common(_KATAKANA_TAGS) or [(commonest, 1)]
    settings["katakana"] = [
        (1 + tag, cost_of(count / max(count, word_counts[1 + tag]))) for tag, count in shares
    ]
    settings["katakana_prior"] = cost_of(shares[0][1] / word_counts.sum())
    speller = train_speller(sorted({to_hiragana(word) for word in katakana}), order)
    return settings, prefixed("katakana", speller)


def _kind(text: str) -> str:
    if is_katakana(text):
        return "katakana"
    if text[0].isdecimal():
        return "number"
    if not text[0].isalpha():
        return "symbol"
    return "latin" if text.isascii() else "other"


def tag_joins(corpus: Corpus, tag_ids: Mapping[tuple[str, ...], int]) -> NDArray[np.uint8]:
    """How each tag clings to its neighbours in the corpus's bunsetsu. Without them, none does."""
    seen: Counter[tuple[int, tuple[str, ...]]] = Counter()
    joined: Counter[tuple[int, tuple[str, ...]]] = Counter()
    pairs = []
    for sentence in corpus.sentences:
        firsts = {bunsetsu.first_word for bunsetsu in sentence.bunsetsu}
        groups = [word.tag.group for word in sentence.words] if firsts else []
        pairs += [(groups[at - 1], groups[at], at not in firsts) for at in range(1, len(groups))]
    for _, right, is_joined in pairs:
        seen[JOINS_LEFT, right] += 1
        joined[JOINS_LEFT, right] += is_joined
    for left, right, is_joined in pairs:
        if joined[JOINS_LEFT, right] <= _JOINS_LEFT_SHARE * seen[JOINS_LEFT, right]:
            seen[JOINS_RIGHT, left] += 1
            joined[JOINS_RIGHT, left] += is_joined
    joins = np.zeros(len(tag_ids), np.uint8)
    for fields, tag in tag_ids.items():
        for side, share in ((JOINS_LEFT, _JOINS_LEFT_SHARE), (JOINS_RIGHT, _JOINS_RIGHT_SHARE)):
            if joined[side, fields[:2]] > share * seen[side, fields[:2]]:
                joins[tag] |= side
    return joins

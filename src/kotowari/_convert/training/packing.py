"""Packs what a Converter reads, apart from its language model."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from kotowari._convert.reading_dictionary import RankedEntry, ReadingEntry, pack_reading_dictionary
from kotowari._lm.character_lm_training import train_character_lm
from kotowari._lm.ngram_counts import CountArray
from kotowari._lm.ngram_table import COST_PER_NAT
from kotowari._lm.smoothing import cost_of, to_costs
from kotowari._store.arrays import Buffers, prefixed
from kotowari._text.kana import is_hiragana, is_katakana, to_hiragana
from kotowari._text.numerals import BEFORE_K_H, geminated, read_number

_KATAKANA_TAGS = 2
_PRIOR_STEP = 256
_VARIANT_COST = 2 * COST_PER_NAT  # for a number as it is said before a counter
_CLIPPED_NUMBER_NAMES = {"よん": ("よ", "し", "よっ"), "なな": ("しち",), "きゅう": ("く",)}


def is_typable(text: str, reading: str) -> bool:
    """Whether `reading` is kana, or a word such as 、 that is typed as it is written."""
    if not is_hiragana(reading):
        return to_hiragana(text) == reading
    # The analyser reads 飲んだー as のんだ, but nobody who types that wants the ー.
    return text == "~" or all(letter in reading for letter in "ー~ぁぃぅぇぉ" if letter in text)


def pack_ranked_entries(
    entries: Iterable[tuple[str, ReadingEntry]], word_counts: CountArray
) -> Buffers:
    """The reading dictionary of (reading, entry) pairs, with homophones ranked by unigrams."""
    unigrams = to_costs((word_counts + 0.5) / word_counts.sum()).tolist()
    return prefixed("links", pack_entries(entries, lambda entry: unigrams[entry.word] + entry.cost))


def pack_entries(
    entries: Iterable[tuple[str, ReadingEntry]], prior_of: Callable[[ReadingEntry], int]
) -> Buffers:
    by_reading = defaultdict(list)
    for reading, entry in entries:
        by_reading[reading].append(RankedEntry(prior_of(entry) // _PRIOR_STEP * _PRIOR_STEP, entry))
    for homophones in by_reading.values():
        homophones.sort()
    return pack_reading_dictionary(dict(by_reading))


def number_entries(word: int) -> Iterator[tuple[str, ReadingEntry]]:
    """Digits for spoken numbers up to 9999, and for those of 万 and 億, which chain into more."""
    for value in range(1, 10_000):
        significant_digits = len(str(value).rstrip("0"))
        for unit, unit_nats in (("", 0), ("万", 3), ("億", 5)):
            text = f"{value}{unit}"
            reading = read_number(text) or ""
            variants = [geminated(reading, BEFORE_K_H)]
            for name, clipped in _CLIPPED_NUMBER_NAMES.items():
                if reading.endswith(name) and value > 10:
                    variants += [reading.removesuffix(name) + each for each in clipped]
            cost = round((4.0 + unit_nats + 1.5 * significant_digits) * COST_PER_NAT)
            costs = dict.fromkeys(variants, cost + _VARIANT_COST) | {reading: cost}
            for form, form_cost in costs.items():
                yield form, ReadingEntry(text=text, word=word, cost=form_cost)


def pack_unknown_words(
    rare: Mapping[tuple[str, int], int],
    word_counts: CountArray,
    katakana: Sequence[str],
    order: int,
) -> tuple[dict[str, Any], Buffers]:
    """The settings and arrays for typed words that are not in the reading dictionary.

    `rare` counts the (text, tag) pairs that stand for such words. `katakana` are words to learn
    the spelling from, with a character LM of this `order`.
    """
    tags_by_kind: dict[str, Counter[int]] = defaultdict(Counter)
    for (text, tag), count in rare.items():
        tags_by_kind[_kind(text)][tag] += count
    usual_tag = _commonest(sum(tags_by_kind.values(), Counter[int]()), default=0)
    settings: dict[str, Any] = {
        kind: 1 + _commonest(tags_by_kind[kind], default=usual_tag)
        for kind in ("number", "latin", "symbol", "other")
    }
    katakana_tags = dict(tags_by_kind["katakana"].most_common(_KATAKANA_TAGS)) or {usual_tag: 1}
    settings["katakana"] = [
        (1 + tag, cost_of(count / max(count, word_counts[1 + tag])))
        for tag, count in katakana_tags.items()
    ]
    settings["katakana_prior"] = cost_of(max(katakana_tags.values()) / word_counts.sum())
    character_lm = train_character_lm(sorted({to_hiragana(word) for word in katakana}), order)
    return settings, prefixed("katakana", character_lm)


def _commonest(tags: Counter[int], default: int) -> int:
    return max(tags, key=tags.__getitem__, default=default)


def _kind(text: str) -> str:
    if is_katakana(text):
        return "katakana"
    if text[0].isdecimal():
        return "number"
    if not text[0].isalpha():
        return "symbol"
    return "latin" if text.isascii() else "other"

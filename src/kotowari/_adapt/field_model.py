"""Adapts a converter whose own counts are too big to ship.

The user's text gets a word trigram model of its own, which joins the mixture.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from kotowari._adapt.converter_training import COST_STEP, is_number, spelling_cost
from kotowari._analyzer import Analyzer
from kotowari._convert.building import cost_of, is_typable, pack_ranked_links
from kotowari._convert.converter import Converter
from kotowari._convert.links import Link
from kotowari._convert.scorer import FIELD
from kotowari._language.model import LanguageModel
from kotowari._language.stored_counts import pack_counts
from kotowari._language.text_counts import TextCounts
from kotowari._language.word_type import WordType
from kotowari._learn.class_model import Symbols, pack_part
from kotowari._learn.ngram_table import COST_PER_NAT
from kotowari._learn.smoothing import fit_mixture, kneser_ney
from kotowari._learn.tally import Counts, Tally
from kotowari._progress import Progress
from kotowari._store.arrays import Arrays, prefixed
from kotowari._taggers.job import Trained
from kotowari._taggers.vocabulary import FOLDS

FIELD_ORDER = 3
_MIN_COUNT = 2  # for a new word to join the language model
_NEW_WORD_COST = cost_of(1e-6)  # at most, given its tag's unknown word, in the older parts
# The user will not write only in the field, so the general model keeps a say.
_WEIGHT_RANGE = (0.1, 0.6)
_HELD_OUT_NGRAMS = 20_000


def with_field_model(analyzer: Analyzer, counts: TextCounts, progress: Progress) -> Trained:
    progress.begin("Adding words")
    converter, tally, types = analyzer._parts.converter, counts.tally(), counts.types
    buffers: dict[str, Any] = {
        name: raw
        for name, raw in analyzer._file.arrays.verified().items()
        if not name.startswith(f"language.{FIELD}.")
    }
    general = {name: w for name, w in converter.settings["parts"].items() if name != FIELD}
    word_ids, new = _number_words(converter, types, tally.totals(len(types)), len(analyzer._tags))
    for name in general:
        _add_to_part(buffers, f"language.{name}", new)
    new_tags = np.array([word.tag for word, _ in new], np.uint16)
    word_tags = buffers["converter.word_tags"] = np.concatenate([converter.word_tags, new_tags])

    progress.begin("Estimating n-grams")
    words = tally.mapped(word_ids, first_column=1)
    field_counts = words.totals(len(word_tags))
    buffers |= _pack_field(words, len(word_tags))
    weight = _field_weight(buffers, general, words, len(word_tags))
    parts = {name: w / sum(general.values()) * (1 - weight) for name, w in general.items()}

    progress.begin("Linking readings")
    unigrams = np.array([_unigram_costs(buffers, name) for name in general])
    usual = np.exp(-unigrams / COST_PER_NAT).mean(axis=0)
    priors = usual + field_counts / field_counts.sum()
    buffers |= _sieve(Arrays(buffers).section("language.classes"), np.log(priors / usual))
    links = pack_ranked_links(_links(converter, new), (priors * 1e9).astype(np.int64))
    buffers |= prefixed("converter", links) | prefixed("counts", pack_counts(types, tally))
    settings = {**converter.settings, "parts": {**parts, FIELD: weight}}
    all_settings = {**analyzer._file.description["settings"], "converter": settings}
    return Trained(analyzer._tags, all_settings, buffers)


def _number_words(
    converter: Converter, types: list[WordType], counts: Counts, tag_count: int
) -> tuple[Symbols, list[tuple[WordType, int]]]:
    """Each type's word id, and the new words with what they cost as unknown ones."""
    ids = np.zeros(len(types), np.uint32)
    new: list[tuple[WordType, int]] = []
    for at, word in enumerate(types[1:], 1):
        ids[at], cost = converter.word_of(word)
        is_useful = word.text and not is_number(word) and is_typable(word.text, word.reading)
        if ids[at] <= tag_count and counts[at] >= _MIN_COUNT and is_useful:
            ids[at] = converter.search.model.word_count + len(new)
            new.append((word, min(cost, _NEW_WORD_COST)))
    return ids, new


def _add_to_part(buffers: dict[str, Any], part: str, new: list[tuple[WordType, int]]) -> None:
    """To an older part, a new word is still one of its tag's unknown words."""
    arrays = Arrays(buffers).section(part)
    classes, costs = np.array(arrays.get("classes", "I")), np.array(arrays.get("word_costs", "H"))
    unknown = np.array([word.tag + 1 for word, _ in new], np.int64)
    new_costs = np.minimum(costs[unknown] + np.array([cost for _, cost in new], np.int64), 65535)
    buffers[f"{part}.classes"] = np.concatenate([classes, classes[unknown]])
    buffers[f"{part}.word_costs"] = np.concatenate([costs, new_costs.astype(np.uint16)])


def _pack_field(words: Tally, word_count: int) -> dict[str, Any]:
    each_alone = np.arange(word_count, dtype=np.uint32)
    levels = kneser_ney(words.last(FIELD_ORDER))
    part = pack_part(levels, each_alone, words.totals(word_count), step=COST_STEP)
    return prefixed(f"language.{FIELD}", part)


def _field_weight(
    buffers: dict[str, Any], general: dict[str, float], words: Tally, word_count: int
) -> float:
    """The weight that best predicts one part of the text from the others."""
    is_held_out = words.rows[:, 0] == FOLDS - 1
    if is_held_out.all() or not is_held_out.any():
        return _WEIGHT_RANGE[0]
    rest = Tally(words.rows[~is_held_out], words.counts[~is_held_out])
    arrays = Arrays(buffers | _pack_field(rest, word_count)).section("language")
    scaled = {name: weight / sum(general.values()) for name, weight in general.items()}
    models = LanguageModel(arrays, scaled), LanguageModel(arrays, {FIELD: 1})
    chances = words.counts[is_held_out] / words.counts[is_held_out].sum()
    sample = np.random.default_rng(0).choice(
        words.rows[is_held_out, 1:], _HELD_OUT_NGRAMS, p=chances
    )
    costs = np.array([[model.costs_of(row)[-1] for model in models] for row in sample.tolist()])
    return float(np.clip(fit_mixture(np.exp(-costs / COST_PER_NAT))[1], *_WEIGHT_RANGE).round(3))


def _sieve(part: Arrays, nats_gained: NDArray[np.float64]) -> dict[str, Any]:
    """The sieve knows nothing of the field, so a word is let off what it gains there."""
    costs = np.array(part.get("word_costs", "H")) - nats_gained * COST_PER_NAT
    return {
        "converter.sieve.classes": np.array(part.get("classes", "I"), np.uint16),
        "converter.sieve.costs": np.clip(costs, -32767, 32767).astype(np.int16),
    }


def _unigram_costs(buffers: dict[str, Any], part: str) -> Counts:
    arrays = Arrays(buffers).section(f"language.{part}")
    of_class = np.array(arrays.get("costs", "H"), np.int64)[np.array(arrays.get("classes", "I"))]
    costs: Counts = of_class + np.array(arrays.get("word_costs", "H"))
    return costs


def _links(converter: Converter, new: list[tuple[WordType, int]]) -> list[tuple[str, Link]]:
    """The old links, with each new word's link to an unknown word replaced by its own."""
    promoted = {(word.reading, word.text, word.tag + 1) for word, _ in new}
    links = [
        (reading, link)
        for reading, row in converter.search.links.unpack().items()
        for link in row
        if (reading, link.text, link.word) not in promoted
    ]
    for number, (word, _) in enumerate(new, converter.search.model.word_count):
        links.append((word.reading, Link(word.text, number, spelling_cost(word))))
    return links

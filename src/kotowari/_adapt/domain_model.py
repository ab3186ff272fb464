"""Adapts a converter whose own counts are too big to ship.

The user's text gets a word trigram model of its own, which joins the mixture, and a reading
dictionary of its own, which is searched beside the general one.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kotowari._components import Components
from kotowari._convert.converter import Converter
from kotowari._convert.reading_dictionary import ReadingEntry
from kotowari._convert.scorer import DOMAIN
from kotowari._convert.training.estimation import COST_STEP, is_number, spelling_cost
from kotowari._convert.training.packing import is_typable, pack_entries
from kotowari._corpus.job import Trained
from kotowari._corpus.vocabulary import FOLDS
from kotowari._lm.class_model import Symbols, pack_component
from kotowari._lm.model import LanguageModel
from kotowari._lm.ngram_counts import CountArray, NgramCounts
from kotowari._lm.ngram_table import COST_PER_NAT
from kotowari._lm.smoothing import cost_of, fit_mixture, kneser_ney, to_costs
from kotowari._lm.stored_counts import pack_counts
from kotowari._lm.text_counts import TextCounts
from kotowari._lm.word_type import WordType
from kotowari._progress import Progress
from kotowari._store.arrays import Arrays, prefixed

DOMAIN_ORDER = 3
_MIN_COUNT = 2  # for a new word to join the language model
_NEW_WORD_COST = cost_of(1e-6)  # at most, given its tag's unknown word, in the general models
# The user will not write only in the domain, so the general model keeps a say.
_WEIGHT_RANGE = (0.1, 0.6)
_HELD_OUT_NGRAMS = 20_000
_MIN_GAIN = 1.0  # in nats, of a known word's prior, for it to get a second entry


class _AddedWord(NamedTuple):
    """A word that joins the language model."""

    word: WordType
    cost: int  # given its tag's unknown word


def with_domain_model(components: Components, counts: TextCounts, progress: Progress) -> Trained:
    progress.begin("Adding words")
    converter = components.converter
    ngrams = counts.ngrams()
    types = counts.types
    buffers: dict[str, Any] = {
        name: raw
        for name, raw in components.file.arrays.verified().items()
        if not name.startswith((f"language.{DOMAIN}.", "converter.domain_links."))
    }
    general = {name: w for name, w in converter.settings["parts"].items() if name != DOMAIN}
    word_ids, new = _number_words(converter, types, ngrams.totals(len(types)), len(components.tags))
    for name in general:
        _add_to_part(buffers, f"language.{name}", new)
    new_tags = np.array([word.tag for word, _ in new], np.uint16)
    word_tags = np.concatenate([converter.word_tags, new_tags])
    buffers["converter.word_tags"] = word_tags

    progress.begin("Estimating n-grams")
    words = ngrams.mapped(word_ids, first_column=1)
    domain_counts = words.totals(len(word_tags))
    buffers |= _pack_domain_model(words, len(word_tags))
    weight = _domain_weight(buffers, general, words, len(word_tags))
    parts = {name: w / sum(general.values()) * (1 - weight) for name, w in general.items()}

    progress.begin("Collecting readings")
    unigrams = np.array([_unigram_costs(buffers, name) for name in general])
    usual = np.exp(-unigrams / COST_PER_NAT).mean(axis=0)
    priors = usual + domain_counts / domain_counts.sum()
    gains = np.log(priors / usual)
    if converter.settings.get("sieve_classes"):
        buffers |= _coarse_pass(Arrays(buffers).section("language.classes"), gains)
    prior_costs = to_costs(priors).tolist()
    entries = _domain_entries(converter, types, word_ids, gains, len(components.tags))
    readings = pack_entries(entries, lambda entry: prior_costs[entry.word] + entry.cost)
    buffers |= prefixed("converter.domain_links", readings)
    buffers |= prefixed("counts", pack_counts(types, ngrams))
    settings = {**converter.settings, "parts": {**parts, DOMAIN: weight}}
    all_settings = {**components.file.description["settings"], "converter": settings}
    return Trained(components.tags, all_settings, buffers)


def _number_words(
    converter: Converter, types: list[WordType], counts: CountArray, tag_count: int
) -> tuple[Symbols, list[_AddedWord]]:
    """Each type's word id, and the new words with what they cost as unknown ones."""
    ids = np.zeros(len(types), np.uint32)
    new: list[_AddedWord] = []
    for at, word in enumerate(types[1:], 1):
        entry = converter.entry_of(word)
        ids[at] = entry.word
        is_useful = word.text and not is_number(word) and is_typable(word.text, word.reading)
        if ids[at] <= tag_count and counts[at] >= _MIN_COUNT and is_useful:
            ids[at] = converter.search.model.word_count + len(new)
            new.append(_AddedWord(word, min(entry.cost, _NEW_WORD_COST)))
    return ids, new


def _add_to_part(buffers: dict[str, Any], part: str, new: list[_AddedWord]) -> None:
    """To a general model of the mixture, a new word is still one of its tag's unknown words."""
    arrays = Arrays(buffers).section(part)
    classes = np.array(arrays.get("classes", "I"))
    costs = np.array(arrays.get("word_costs", "H"))
    unknown = np.array([word.tag + 1 for word, _ in new], np.int64)
    new_costs = np.minimum(costs[unknown] + np.array([cost for _, cost in new], np.int64), 65535)
    buffers[f"{part}.classes"] = np.concatenate([classes, classes[unknown]])
    buffers[f"{part}.word_costs"] = np.concatenate([costs, new_costs.astype(np.uint16)])


def _pack_domain_model(words: NgramCounts, word_count: int) -> dict[str, Any]:
    each_alone = np.arange(word_count, dtype=np.uint32)
    levels = kneser_ney(words.last(DOMAIN_ORDER))
    part = pack_component(levels, each_alone, words.totals(word_count), step=COST_STEP)
    return prefixed(f"language.{DOMAIN}", part)


def _domain_weight(
    buffers: dict[str, Any], general: dict[str, float], words: NgramCounts, word_count: int
) -> float:
    """The weight that best predicts one fold of the text from the others."""
    is_held_out = words.rows[:, 0] == FOLDS - 1
    if is_held_out.all() or not is_held_out.any():
        return _WEIGHT_RANGE[0]
    rest = NgramCounts(words.rows[~is_held_out], words.counts[~is_held_out])
    arrays = Arrays(buffers | _pack_domain_model(rest, word_count)).section("language")
    scaled = {name: weight / sum(general.values()) for name, weight in general.items()}
    models = LanguageModel(arrays, scaled), LanguageModel(arrays, {DOMAIN: 1})
    probabilities = words.counts[is_held_out] / words.counts[is_held_out].sum()
    sample = np.random.default_rng(0).choice(
        words.rows[is_held_out, 1:], _HELD_OUT_NGRAMS, p=probabilities
    )
    costs = np.array([[model.costs_of(row)[-1] for model in models] for row in sample.tolist()])
    return float(np.clip(fit_mixture(np.exp(-costs / COST_PER_NAT))[1], *_WEIGHT_RANGE).round(3))


def _coarse_pass(part: Arrays, nats_gained: NDArray[np.float64]) -> dict[str, Any]:
    """The coarse pass has no domain model, so a word's cost there drops by what it gains."""
    costs = np.array(part.get("word_costs", "H")) - nats_gained * COST_PER_NAT
    return {
        "converter.sieve.classes": np.array(part.get("classes", "I"), np.uint16),
        "converter.sieve.costs": np.clip(costs, -32767, 32767).astype(np.int16),
    }


def _unigram_costs(buffers: dict[str, Any], part: str) -> CountArray:
    arrays = Arrays(buffers).section(f"language.{part}")
    of_class = np.array(arrays.get("costs", "H"), np.int64)[np.array(arrays.get("classes", "I"))]
    costs: CountArray = of_class + np.array(arrays.get("word_costs", "H"))
    return costs


def _domain_entries(
    converter: Converter,
    types: list[WordType],
    word_ids: Symbols,
    gains: NDArray[np.float64],
    tag_count: int,
) -> Iterator[tuple[str, ReadingEntry]]:
    """The words that were added, now or before, and those that the text makes likelier."""
    general = converter.search.dictionaries[-1]
    for word, number in zip(types, word_ids.tolist(), strict=True):
        if number <= tag_count:
            continue
        same = [entry for entry in general.entries(word.reading) if entry.text == word.text]
        if known := [entry for entry in same if entry.word == number and not entry.tail]:
            if gains[number] >= _MIN_GAIN:
                yield from ((word.reading, entry) for entry in known)
        else:
            # It keeps the connection ids and cost that it had as a rare word, if it was one.
            connection = same[0][3:6] if same else (0, 0, 0)
            yield word.reading, ReadingEntry(word.text, number, spelling_cost(word), *connection)

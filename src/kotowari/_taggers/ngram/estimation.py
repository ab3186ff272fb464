"""From counts to the class n-gram model. Training and adaptation both end here.

A morpheme is a spelling with a tag. It is known if two parts of the corpus have it. Any other is
predicted as its tag's unknown word, and then picked from the dictionary or spelled out.
"""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from math import exp
from typing import Any

import numpy as np

from kotowari._convert.building import (
    cost_of,
    is_typable,
    number_links,
    pack_ranked_links,
    pack_unknown_words,
)
from kotowari._convert.links import Link
from kotowari._doc.tags import Tag
from kotowari._language.stored_counts import pack_counts
from kotowari._language.word_type import WordType
from kotowari._learn.class_model import pack_part, word_classes
from kotowari._learn.ngram_table import COST_PER_NAT
from kotowari._learn.smoothing import deleted_interpolation
from kotowari._learn.speller import Speller
from kotowari._learn.speller_training import train_speller
from kotowari._learn.tally import Tally
from kotowari._lexicon.lexicon import Lexicon
from kotowari._lexicon.lexicon_builder import MAX_ENTRIES_PER_SPELLING, pack_lexicon
from kotowari._progress import Progress
from kotowari._store.arrays import Arrays, Buffers, prefixed
from kotowari._store.strings import Strings, pack_strings
from kotowari._taggers.job import Trained
from kotowari._taggers.vocabulary import Gloss
from kotowari._text.kana import is_katakana, to_hiragana

_MIN_COUNT_TO_CLUSTER = 5
_CLUSTERING_ROUNDS = 5
_UNSEEN_READING_COUNT = 0.1
_RECURRING_SHARE = 0.3  # of unknown words, which are ones that a single part of the corpus had
_SPELLING_POWER = 0.5


Key = tuple[str, int]  # spelling and tag


@dataclass(slots=True)
class Morpheme:
    glosses: list[Gloss]
    readings: dict[str, int] = field(default_factory=dict)  # as counted in the tagged corpus
    is_listed: bool = False  # in a dictionary

    def reading_shares(self) -> dict[str, float]:
        """P(reading | morpheme)."""
        counts = {reading: _UNSEEN_READING_COUNT for _, reading in self.glosses} | self.readings
        total = sum(counts.values())
        return {reading: count / total for reading, count in counts.items()}


def estimate(
    tags: Sequence[Tag],
    lexicon: dict[Key, Morpheme],
    types: Sequence[WordType],
    tally: Tally,
    fixed: Buffers,
    options: Mapping[str, Any],
    progress: Progress,
) -> Trained:
    """`fixed` has the arrays that counts do not change."""
    progress.begin("Finding word classes")
    counts, known = _morpheme_counts(types, tally)
    for spelling, tag in known:
        lexicon.setdefault((spelling, tag), Morpheme([(spelling, to_hiragana(spelling))]))
    word_of = {key: at for at, key in enumerate(known, len(tags) + 1)}
    word_ids = np.array([word_of.get((w.text, w.tag), w.tag + 1) for w in types], np.uint32)
    word_tags = np.array([0, *range(len(tags)), *(tag for _, tag in known)], np.uint32)
    words = tally.mapped(word_ids, first_column=1)
    word_counts = words.totals(len(word_tags))
    classes = word_classes(
        words.last(2),
        word_tags,
        len(tags),
        options["classes"],
        _MIN_COUNT_TO_CLUSTER,
        _CLUSTERING_ROUNDS,
    )
    progress.begin("Estimating n-grams")
    by_part = words.mapped(classes, first_column=1)
    columns = [0, *range(-options["order"], 0)]
    by_part = Tally.of(by_part.rows[:, columns], by_part.counts)
    part = pack_part(deleted_interpolation(by_part, int(classes.max()) + 1), classes, word_counts)

    progress.begin("Estimating unknown words")
    rare = {key: count for key, count in counts.items() if key not in word_of and key[0]}
    unlisted = {k: n for k, n in rare.items() if k not in lexicon or not lexicon[k].is_listed}
    totals = word_counts[1 : len(tags) + 1]
    costs, unlisted_costs = _rare_costs(lexicon, word_of, rare, totals.tolist())
    ordered = _in_lexicon_order(lexicon, counts)
    katakana = [text for text, _ in counts if is_katakana(text)]
    converter, unknown = pack_unknown_words(unlisted, word_counts, katakana, order=2)
    links = [*_links(lexicon, word_of, costs), *number_links(converter["number"])]
    spellings = defaultdict(list)
    for text, tag in unlisted:
        spellings[tag].append(text)
    ngram: dict[str, Any] = {
        "entry_words": np.array([word_of.get(key, key[1] + 1) for key in ordered], np.uint32),
        "entry_costs": np.array([costs.get(key, 0) for key in ordered], np.uint16),
        "unlisted_costs": np.array(unlisted_costs, np.uint16),
    }
    for tag in set(Arrays(fixed).get("ngram.unknown_tags.tags", "H")):
        ngram |= prefixed(f"spellers.{tag}", train_speller(sorted(spellings[tag])))
    buffers = {
        **fixed,
        **prefixed("lexicon", pack_lexicon((*key, lexicon[key].glosses) for key in ordered)),
        "lexicon.seen": bytes(key in counts for key in ordered),
        **prefixed("ngram", ngram),
        **prefixed("language.classes", part),
        **prefixed("converter", {**unknown, **pack_ranked_links(links, word_counts)}),
        "converter.word_tags": word_tags.astype(np.uint16),
        **prefixed("counts", pack_counts(types, tally)),
        **prefixed("counts.lexicon", _pack_morphemes([lexicon[key] for key in ordered])),
    }
    settings = {
        "generative": True,
        "converter": {**converter, "parts": {"classes": 1}, "powers": {"classes": 1}},
    }
    return Trained(tags, settings, buffers)


def _morpheme_counts(types: Sequence[WordType], tally: Tally) -> tuple[Counter[Key], list[Key]]:
    """How often each morpheme occurs, and the known ones from the most frequent down."""
    by_part = Tally.of(tally.rows[:, [0, -1]], tally.counts)
    counts: Counter[Key] = Counter()
    parts: dict[Key, set[int]] = defaultdict(set)
    for (part, number), count in zip(by_part.rows.tolist(), by_part.counts.tolist(), strict=True):
        if number:
            key = types[number].text, types[number].tag
            counts[key] += count
            parts[key].add(part)
    return counts, [key for key, _ in counts.most_common() if key[0] and len(parts[key]) > 1]


def _rare_costs(
    lexicon: Mapping[Key, Morpheme],
    known: Mapping[Key, int],
    rare: Mapping[Key, int],
    totals: list[int],
) -> tuple[dict[Key, int], list[int]]:
    """The cost of each entry that is not known, and by tag the cost of spelling a word instead.

    A tag's unknown word is a rare word of the corpus again, a dictionary word, or spelled out.
    Dictionary words are weighted by a character model, as most odd spellings are never used.
    """
    speller = Speller(Arrays(train_speller(sorted({text for text, _ in (*known, *rare)}))))
    weights = {
        key: exp(-_SPELLING_POWER * min(speller.cost(key[0]) / COST_PER_NAT, 100))
        for key, morpheme in lexicon.items()
        if key not in known and morpheme.is_listed
    }
    total_weights: dict[int, float] = defaultdict(float)
    for key, weight in weights.items():
        total_weights[key[1]] += weight
    listed: Counter[int] = Counter()
    for key, count in rare.items():
        listed[key[1]] += count * (key in weights)
    new = 1 - _RECURRING_SHARE
    shares = [
        new * (listed[tag] + 0.5) / (total + 1) if tag in total_weights else 0
        for tag, total in enumerate(totals)
    ]
    costs = {}
    for key in lexicon.keys() - known.keys():
        chance = _RECURRING_SHARE * rare.get(key, 0) / (totals[key[1]] + 1)
        if key in weights:
            chance += shares[key[1]] * weights[key] / total_weights[key[1]]
        costs[key] = min(cost_of(chance or 1e-12), 65535)
    return costs, [cost_of(new - share) for share in shares]


def _in_lexicon_order(lexicon: Mapping[Key, Morpheme], counts: Mapping[Key, int]) -> list[Key]:
    by_spelling = defaultdict(list)
    for key in sorted(lexicon, key=lambda key: (-counts.get(key, 0), key)):
        by_spelling[key[0]].append(key)
    return [key for keys in by_spelling.values() for key in keys[:MAX_ENTRIES_PER_SPELLING]]


def _links(
    lexicon: Mapping[Key, Morpheme], word_of: Mapping[Key, int], costs: Mapping[Key, int]
) -> Iterator[tuple[str, Link]]:
    for key, morpheme in lexicon.items():
        word = word_of.get(key, key[1] + 1)
        for reading, share in morpheme.reading_shares().items():
            if is_typable(key[0], reading):
                yield reading, Link(key[0], word, costs.get(key, 0) + cost_of(share))


def _pack_morphemes(morphemes: Sequence[Morpheme]) -> Buffers:
    """What the lexicon's own arrays do not keep."""
    readings = (json.dumps(m.readings, ensure_ascii=False) if m.readings else "" for m in morphemes)
    return {"is_listed": bytes(m.is_listed for m in morphemes), **pack_strings(readings)}


def unpack_lexicon(arrays: Arrays, tags: Sequence[Tag]) -> dict[Key, Morpheme]:
    lexicon, extras = Lexicon(arrays.section("lexicon"), tags), arrays.section("counts.lexicon")
    is_listed, readings = extras.get("is_listed", "B", length=len(lexicon)), Strings(extras)
    return {
        (spelling, lexicon.tag_of(entry)): Morpheme(
            lexicon.glosses_of(entry, spelling),
            json.loads(readings[entry]) if readings[entry] else {},
            bool(is_listed[entry]),
        )
        for spelling, entries in lexicon.spellings()
        for entry in entries
    }

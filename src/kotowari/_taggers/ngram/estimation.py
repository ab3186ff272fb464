"""From counts to the class n-gram model. Training and adaptation both end here."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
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
from kotowari._learn.smoothing import deleted_interpolation
from kotowari._learn.tally import Tally
from kotowari._lexicon.lexicon import Lexicon
from kotowari._lexicon.lexicon_builder import MAX_ENTRIES_PER_SPELLING, pack_lexicon
from kotowari._progress import Progress
from kotowari._store.arrays import Arrays, Buffers, prefixed
from kotowari._store.strings import Strings, pack_strings
from kotowari._taggers.job import Trained
from kotowari._taggers.rare_words import Key, Morpheme, RareWords
from kotowari._text.kana import is_katakana, to_hiragana

_MIN_COUNT_TO_CLUSTER = 5
_CLUSTERING_ROUNDS = 5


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
    rare = RareWords(lexicon, word_of, counts, len(tags))
    ordered = _in_lexicon_order(lexicon, counts)
    katakana = [text for text, _ in counts if is_katakana(text)]
    converter, unknown = pack_unknown_words(rare.unlisted, word_counts, katakana, order=2)
    links = [*_links(lexicon, word_of, rare.costs), *number_links(converter["number"])]
    buffers = {
        **fixed,
        **prefixed("lexicon", pack_lexicon((*key, lexicon[key].glosses) for key in ordered)),
        "lexicon.seen": bytes(key in counts for key in ordered),
        **prefixed("ngram", rare.pack(ordered, Arrays(fixed).get("ngram.unknown_tags.tags", "H"))),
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

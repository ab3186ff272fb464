"""From counts to the class n-gram model. Training and adaptation both end here."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from kotowari._convert.reading_dictionary import ReadingEntry
from kotowari._convert.training.packing import (
    is_typable,
    number_entries,
    pack_ranked_entries,
    pack_unknown_words,
)
from kotowari._corpus.job import Trained
from kotowari._corpus.rare_words import Morpheme, MorphemeKey, RareWords
from kotowari._doc.tags import Tag
from kotowari._lexicon.lexicon import Lexicon
from kotowari._lexicon.lexicon_builder import MAX_ENTRIES_PER_SPELLING, pack_lexicon
from kotowari._lm.class_model import pack_component, word_classes
from kotowari._lm.ngram_counts import NgramCounts
from kotowari._lm.smoothing import cost_of, deleted_interpolation
from kotowari._lm.stored_counts import pack_counts
from kotowari._lm.word_type import WordType
from kotowari._progress import Progress
from kotowari._store.arrays import Arrays, Buffers, prefixed
from kotowari._store.model_file import MALFORMED
from kotowari._store.strings import Strings, pack_strings
from kotowari._text.kana import is_katakana, to_hiragana

_MIN_COUNT_TO_CLUSTER = 5
_CLUSTERING_ROUNDS = 5


def estimate(
    tags: Sequence[Tag],
    lexicon: dict[MorphemeKey, Morpheme],
    types: Sequence[WordType],
    ngrams: NgramCounts,
    fixed: Buffers,
    options: Mapping[str, Any],
    progress: Progress,
) -> Trained:
    """`ngrams` are rows of a part of the corpus and then `types`, as TextCounts gives them.

    `fixed` has the arrays that counts do not change.
    """
    progress.begin("Finding word classes")
    counts, known = _morpheme_counts(types, ngrams)
    for spelling, tag in known:
        lexicon.setdefault((spelling, tag), Morpheme([(spelling, to_hiragana(spelling))]))
    word_of = {key: at for at, key in enumerate(known, len(tags) + 1)}
    word_ids = np.array([word_of.get((w.text, w.tag), w.tag + 1) for w in types], np.uint32)
    word_tags = np.array([0, *range(len(tags)), *(tag for _, tag in known)], np.uint32)
    words = ngrams.mapped(word_ids, first_column=1)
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
    by_part = NgramCounts.of(by_part.rows[:, columns], by_part.counts)
    levels = deleted_interpolation(by_part, int(classes.max()) + 1)

    progress.begin("Estimating unknown words")
    rare = RareWords(lexicon, word_of, counts, len(tags))
    ordered = _in_lexicon_order(lexicon, counts)
    katakana = [text for text, _ in counts if is_katakana(text)]
    converter, unknown = pack_unknown_words(rare.unlisted, word_counts, katakana, order=2)
    entries = [
        *_reading_entries(lexicon, word_of, rare.costs),
        *number_entries(converter["number"]),
    ]
    buffers = {
        **fixed,
        **prefixed("lexicon", pack_lexicon((*key, lexicon[key].lemma_readings) for key in ordered)),
        "lexicon.seen": bytes(key in counts for key in ordered),
        **prefixed("ngram", rare.pack(ordered, Arrays(fixed).get("ngram.unknown_tags.tags", "H"))),
        **prefixed("language.classes", pack_component(levels, classes, word_counts)),
        **prefixed("converter", {**unknown, **pack_ranked_entries(entries, word_counts)}),
        "converter.word_tags": word_tags.astype(np.uint16),
        **prefixed("counts", pack_counts(types, ngrams)),
        **prefixed("counts.lexicon", _pack_morphemes([lexicon[key] for key in ordered])),
    }
    settings = {
        "generative": True,
        "converter": {**converter, "parts": {"classes": 1}, "powers": {"classes": 1}},
    }
    return Trained(tags, settings, buffers)


def _morpheme_counts(
    types: Sequence[WordType], ngrams: NgramCounts
) -> tuple[Counter[MorphemeKey], list[MorphemeKey]]:
    """How often each morpheme occurs, and the known ones from the most frequent down."""
    by_part = NgramCounts.of(ngrams.rows[:, [0, -1]], ngrams.counts)
    counts: Counter[MorphemeKey] = Counter()
    parts: dict[MorphemeKey, set[int]] = defaultdict(set)
    for (part, number), count in zip(by_part.rows.tolist(), by_part.counts.tolist(), strict=True):
        if number:
            key = types[number].text, types[number].tag
            counts[key] += count
            parts[key].add(part)
    ranked = (key for key, _ in counts.most_common())
    return counts, [(text, tag) for text, tag in ranked if text and len(parts[text, tag]) > 1]


def _in_lexicon_order(
    lexicon: Mapping[MorphemeKey, Morpheme], counts: Mapping[MorphemeKey, int]
) -> list[MorphemeKey]:
    by_spelling = defaultdict(list)
    for spelling, tag in sorted(lexicon, key=lambda key: (-counts.get(key, 0), key)):
        by_spelling[spelling].append((spelling, tag))
    return [key for keys in by_spelling.values() for key in keys[:MAX_ENTRIES_PER_SPELLING]]


def _reading_entries(
    lexicon: Mapping[MorphemeKey, Morpheme],
    word_of: Mapping[MorphemeKey, int],
    costs: Mapping[MorphemeKey, int],
) -> Iterator[tuple[str, ReadingEntry]]:
    for key, morpheme in lexicon.items():
        text, tag = key
        word = word_of.get(key, tag + 1)
        for reading, probability in morpheme.reading_probabilities().items():
            if is_typable(text, reading):
                cost = costs.get(key, 0) + cost_of(probability)
                yield reading, ReadingEntry(text=text, word=word, cost=cost)


def _pack_morphemes(morphemes: Sequence[Morpheme]) -> Buffers:
    """What the lexicon's own arrays do not keep."""
    readings = (json.dumps(m.readings, ensure_ascii=False) if m.readings else "" for m in morphemes)
    return {"is_listed": bytes(m.is_listed for m in morphemes), **pack_strings(readings)}


def unpack_lexicon(arrays: Arrays, tags: Sequence[Tag]) -> dict[MorphemeKey, Morpheme]:
    """The `lexicon` that `estimate` was given, from the model that it made."""
    lexicon = Lexicon(arrays.section("lexicon"), tags)
    extras = arrays.section("counts.lexicon")
    is_listed = extras.get("is_listed", "B", length=len(lexicon))
    readings = Strings(extras)
    extras.require(len(readings) == len(lexicon), "offsets")

    def counted_readings(entry: int) -> dict[str, int]:
        try:
            counts = json.loads(readings[entry] or "{}")
            return {reading: int(count) for reading, count in counts.items()}
        except MALFORMED:
            raise extras.damage("utf8") from None

    return {
        (spelling, lexicon.tag_of(entry)): Morpheme(
            lexicon.lemma_readings_of(entry, spelling),
            counted_readings(entry),
            bool(is_listed[entry]),
        )
        for spelling, entries in lexicon.spellings()
        for entry in entries
    }

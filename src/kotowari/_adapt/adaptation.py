"""Adapts a model to raw text: find its new words, count it, and estimate again."""

import os
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from kotowari._adapt.confidence import ConfidenceFilter, confident_sentences
from kotowari._adapt.field_model import FIELD_ORDER, with_field_model
from kotowari._adapt.learned_words import learned_words
from kotowari._adapt.raw_text import (
    count_parts,
    numbered_part,
    numbered_parts,
    raw_batches,
    sentences_of,
)
from kotowari._analyzer import Analyzer
from kotowari._errors import FileError, UsageError
from kotowari._language.stored_counts import unpack_counts
from kotowari._language.text_counts import TextCounts
from kotowari._progress import Progress
from kotowari._store.arrays import damaged, prefixed
from kotowari._store.atomic import check_writable
from kotowari._store.model_file import MALFORMED, write_model
from kotowari._taggers.job import Trained, collector_paused
from kotowari._taggers.ngram.estimation import estimate, unpack_lexicon
from kotowari._taggers.user_entries import pack_entries
from kotowari._text.batches import ONE_THREAD, Workers
from kotowari._text.decoding import StrPath, display_name

_KEPT_FROM_NGRAM = ("glossary.", "ngram.unknown_tags.", "converter.tag_joins", "unknown.")
_SEARCHED_CHARS = (
    20_000_000  # for new words: the rest of the text is only counted, in bounded memory
)


@collector_paused()
def adapt_model(
    analyzer: Analyzer,
    files: Sequence[StrPath],
    output: StrPath,
    sieve: ConfidenceFilter | None,
    new_words: bool,
    encoding: str | None,
    progress: Progress,
    workers: Workers = ONE_THREAD,
) -> None:
    if not files:
        raise UsageError("name at least one file of raw text")
    file, parts, names = analyzer._file, analyzer._parts, ", ".join(map(display_name, files))
    # The class n-gram method takes in new words in its own, published way.
    finds_words = new_words and file.arrays.has("unknown") and file.description["method"] != "ngram"
    if sieve or not finds_words:
        _ = parts.converter
    check_writable(output, inputs=(file.path, *files))
    batches = raw_batches(files, encoding, progress)
    opening = _opening(batches)
    if not any(line.strip() for batch in opening for line in batch):
        raise FileError(names, "has no text")
    learned = learned_words(analyzer, opening, progress, workers) if finds_words else []
    record: dict[str, object] = {
        "files": ", ".join(os.path.basename(display_name(path)) for path in files),
        "new_words": len(learned),
    }
    trained = Trained(parts.tags, parts.settings, file.arrays.verified())
    if "converter" in parts.settings:
        wiser = Analyzer._of(parts, [*analyzer._added, *learned])
        counts = _counts(wiser, chain(opening, batches), sieve, workers)
        if not counts.sentences:
            raise FileError(names, "no sentence passes the confidence filter")
        progress.note(f"learning from {counts.sentences:,} sentences")
        record |= {"sentences": counts.sentences, "filtered": sieve is not None}
        is_ngram = file.description["method"] == "ngram"
        trained = (_estimated_again if is_ngram else with_field_model)(analyzer, counts, progress)

    progress.begin("Writing the model")
    words = {"given": analyzer._user_words, "learned": [*parts.stored_words("learned"), *learned]}
    buffers = dict(trained.buffers)
    for name, entries in words.items():
        buffers |= prefixed(f"words.{name}", pack_entries(entries))
    settings = {**trained.settings, "words": {name: len(words[name]) for name in words}}
    adapted = [*file.description.get("adapted_on", []), record]
    write_model(output, {**file.description, "settings": settings, "adapted_on": adapted}, buffers)


def _opening(batches: Iterator[list[str]]) -> list[list[str]]:
    kept, size = [], 0
    while size < _SEARCHED_CHARS and (batch := next(batches, None)) is not None:
        kept.append(batch)
        size += sum(map(len, batch))
    return kept


def _counts(
    analyzer: Analyzer,
    batches: Iterable[list[str]],
    sieve: ConfidenceFilter | None,
    workers: Workers,
) -> TextCounts:
    """Those of the text, added to any that the model has kept."""
    file, about = analyzer._file, analyzer._file.description
    try:
        order = (
            max(int(about["options"]["order"]), 2) if about["method"] == "ngram" else FIELD_ORDER
        )
    except MALFORMED:
        raise damaged(file.path, "bad description") from None
    counts = TextCounts(order)
    if file.arrays.has("counts"):
        counts.add_counted(
            *unpack_counts(file.arrays.section("counts"), order, len(analyzer._tags))
        )
    if sieve:
        kept = confident_sentences(analyzer, sentences_of(analyzer, batches), sieve)
        count_parts(counts, (numbered_part([doc], analyzer._tags) for doc in kept))
    else:
        count_parts(counts, numbered_parts(analyzer, batches, workers))
    return counts


def _estimated_again(analyzer: Analyzer, counts: TextCounts, progress: Progress) -> Trained:
    """As published: the new counts join the old, and the reading model stays."""
    arrays, options = analyzer._file.arrays, analyzer._file.description["options"]
    fixed = {
        name: raw for name, raw in arrays.verified().items() if name.startswith(_KEPT_FROM_NGRAM)
    }
    lexicon = unpack_lexicon(arrays, analyzer._tags)
    tally = counts.tally()
    return estimate(analyzer._tags, lexicon, counts.types, tally, fixed, options, progress)

"""Adapts a model to raw text: find its new words, count it, and estimate again."""

import os
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from kotowari._adapt.confidence import ConfidenceFilter, confident_sentences
from kotowari._adapt.domain_model import DOMAIN_ORDER, with_domain_model
from kotowari._adapt.learned_words import learned_words
from kotowari._adapt.raw_text import (
    count_batches,
    numbered_batch,
    numbered_batches,
    raw_batches,
    sentences_of,
)
from kotowari._components import Components
from kotowari._corpus.job import Trained, collector_paused
from kotowari._errors import FileError, UsageError
from kotowari._lm.stored_counts import unpack_counts
from kotowari._lm.text_counts import TextCounts
from kotowari._methods.ngram.estimation import estimate, unpack_lexicon
from kotowari._progress import Progress
from kotowari._store.arrays import damaged, prefixed
from kotowari._store.atomic import check_writable
from kotowari._store.model_file import MALFORMED, write_model
from kotowari._text.batches import ONE_THREAD, Workers
from kotowari._text.decoding import StrPath, display_name
from kotowari._user_words.entries import pack_entries

_KEPT_FROM_NGRAM = ("glossary.", "ngram.unknown_tags.", "converter.tag_joins", "unknown.")
# Only so many are searched for new words. The rest is just counted, in bounded memory.
_SEARCHED_CHARS = 20_000_000


@collector_paused()
def adapt_model(
    components: Components,
    files: Sequence[StrPath],
    output: StrPath,
    confidence_filter: ConfidenceFilter | None,
    new_words: bool,
    encoding: str | None,
    progress: Progress,
    workers: Workers = ONE_THREAD,
) -> None:
    if not files:
        raise UsageError("name at least one file of raw text")
    file = components.file
    names = ", ".join(map(display_name, files))
    # The class n-gram method takes in new words in its own, published way.
    is_ngram = components.method == "ngram"
    finds_words = new_words and file.arrays.has("unknown") and not is_ngram
    if confidence_filter or not finds_words:
        _ = components.converter  # refuse a model without one before the long part
    check_writable(output, inputs=(file.path, *files))
    batches = raw_batches(files, encoding, progress)
    opening = _opening(batches)
    if not any(line.strip() for batch in opening for line in batch):
        raise FileError(names, "has no text")
    learned = learned_words(components, opening, progress, workers) if finds_words else []
    record: dict[str, object] = {
        "files": ", ".join(os.path.basename(display_name(path)) for path in files),
        "new_words": len(learned),
    }
    trained = Trained(components.tags, components.settings, file.arrays.verified())
    if components.has_converter:
        with_learned = components.with_entries([*components.added, *learned])
        counts = _counts(with_learned, chain(opening, batches), confidence_filter, workers)
        if not counts.sentences:
            raise FileError(names, "no sentence passes the confidence filter")
        progress.note(f"learning from {counts.sentences:,} sentences")
        record |= {"sentences": counts.sentences, "filtered": confidence_filter is not None}
        update = _estimated_again if is_ngram else with_domain_model
        trained = update(components, counts, progress)

    progress.begin("Writing the model")
    words = {
        "given": components.user_words,
        "learned": [*components.stored_words("learned"), *learned],
    }
    buffers = dict(trained.buffers)
    for name, entries in words.items():
        buffers |= prefixed(f"words.{name}", pack_entries(entries))
    settings = {**trained.settings, "words": {name: len(words[name]) for name in words}}
    adapted = [*file.description.get("adapted_on", []), record]
    write_model(output, {**file.description, "settings": settings, "adapted_on": adapted}, buffers)


def _opening(batches: Iterator[list[str]]) -> list[list[str]]:
    """The first batches, in which new words are looked for."""
    kept = []
    size = 0
    while size < _SEARCHED_CHARS and (batch := next(batches, None)) is not None:
        kept.append(batch)
        size += sum(map(len, batch))
    return kept


def _counts(
    components: Components,
    batches: Iterable[list[str]],
    confidence_filter: ConfidenceFilter | None,
    workers: Workers,
) -> TextCounts:
    """Those of the text, added to any that the model has kept."""
    file = components.file
    order = DOMAIN_ORDER
    if components.method == "ngram":
        try:
            order = max(int(file.description["options"]["order"]), 2)
        except MALFORMED:
            raise damaged(file.path, "bad description") from None
    counts = TextCounts(order)
    if file.arrays.has("counts"):
        counts.add_counted(
            *unpack_counts(file.arrays.section("counts"), order, len(components.tags))
        )
    if confidence_filter:
        kept = confident_sentences(components, sentences_of(components, batches), confidence_filter)
        count_batches(counts, (numbered_batch([doc], components.tags) for doc in kept))
    else:
        count_batches(counts, numbered_batches(components, batches, workers))
    return counts


def _estimated_again(components: Components, counts: TextCounts, progress: Progress) -> Trained:
    """As published: the new counts join the old, and the reading model stays."""
    arrays = components.file.arrays
    options = components.file.description["options"]
    fixed = {
        name: raw for name, raw in arrays.verified().items() if name.startswith(_KEPT_FROM_NGRAM)
    }
    lexicon = unpack_lexicon(arrays, components.tags)
    ngrams = counts.ngrams()
    return estimate(components.tags, lexicon, counts.types, ngrams, fixed, options, progress)

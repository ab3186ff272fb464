"""Adapts a model to raw text: analyse the text, count it, and estimate again."""

import os
from collections.abc import Iterable, Sequence

from kotowari._adapt.confidence import ConfidenceFilter, confident_sentences
from kotowari._adapt.field_model import FIELD_ORDER, with_field_model
from kotowari._adapt.raw_text import count_sentences, sentences_of
from kotowari._analyzer import Analyzer
from kotowari._doc.doc import Doc, Span
from kotowari._errors import FileError, UsageError
from kotowari._language.stored_counts import unpack_counts
from kotowari._language.text_counts import TextCounts
from kotowari._progress import Progress
from kotowari._store.arrays import damaged
from kotowari._store.atomic import check_writable
from kotowari._store.model_file import MALFORMED, write_model
from kotowari._taggers.job import Trained, collector_paused
from kotowari._taggers.ngram.estimation import estimate, unpack_lexicon
from kotowari._text.decoding import StrPath, display_name

_KEPT_FROM_NGRAM = ("glossary.", "ngram.unknown_tags.", "converter.tag_joins")


@collector_paused()
def adapt_model(
    analyzer: Analyzer,
    files: Sequence[StrPath],
    output: StrPath,
    sieve: ConfidenceFilter | None,
    encoding: str | None,
    progress: Progress,
) -> None:
    if not files:
        raise UsageError("name at least one file of raw text")
    analyzer._converter()
    file = analyzer._file
    check_writable(output, inputs=(file.path, *files))
    about, is_ngram = file.description, file.description["method"] == "ngram"
    try:
        order = max(int(about["options"]["order"]), 2) if is_ngram else FIELD_ORDER
    except MALFORMED:
        raise damaged(file.path, "bad description") from None
    counts = TextCounts(order)
    if file.arrays.has("counts"):
        counts.add_counted(
            *unpack_counts(file.arrays.section("counts"), order, len(analyzer._tags))
        )

    sentences: Iterable[Doc | Span] = sentences_of(analyzer, files, encoding, progress)
    if sieve:
        sentences = confident_sentences(analyzer, sentences, sieve)
    count_sentences(counts, sentences, analyzer._tags)
    if not counts.sentences:
        cause = "no sentence passes the confidence filter" if sieve else "has no text"
        raise FileError(", ".join(map(display_name, files)), cause)
    progress.note(f"learning from {counts.sentences:,} sentences")

    trained = (_estimated_again if is_ngram else with_field_model)(analyzer, counts, progress)
    progress.begin("Writing the model")
    record = {
        "files": ", ".join(os.path.basename(display_name(path)) for path in files),
        "sentences": counts.sentences,
        "filtered": sieve is not None,
    }
    adapted = [*about.get("adapted_on", []), record]
    description = {**about, "settings": trained.settings, "adapted_on": adapted}
    write_model(output, description, trained.buffers)


def _estimated_again(analyzer: Analyzer, counts: TextCounts, progress: Progress) -> Trained:
    """As published: the new counts join the old, and the reading model stays."""
    arrays, options = analyzer._file.arrays, analyzer._file.description["options"]
    fixed = {
        name: raw for name, raw in arrays.verified().items() if name.startswith(_KEPT_FROM_NGRAM)
    }
    lexicon = unpack_lexicon(arrays, analyzer._tags)
    tally = counts.tally()
    return estimate(analyzer._tags, lexicon, counts.types, tally, fixed, options, progress)

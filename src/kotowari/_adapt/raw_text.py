"""Analyses raw text and counts what it finds."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from kotowari._analyzer import Analyzer
from kotowari._convert.converter import word_type
from kotowari._doc.doc import Doc, Span
from kotowari._doc.tags import Tag
from kotowari._language.text_counts import TextCounts
from kotowari._language.word_type import Numbering
from kotowari._progress import Progress
from kotowari._taggers.vocabulary import FOLDS
from kotowari._text.decoding import StrPath, display_name, read_batches

_CACHED_TOKENS = 1 << 19
_PART_RUN = 50  # neighbouring sentences share a part, as they share their rare words
_FIRST_SENTENCES = 500  # which go to the parts in turn, so that a short text fills them all


def sentences_of(
    analyzer: Analyzer, files: Sequence[StrPath], encoding: str | None, progress: Progress
) -> Iterator[Span]:
    for file in files:
        batches = progress.track(read_batches(file, encoding), f"Analysing {display_name(file)}")
        for doc in chain.from_iterable(map(analyzer._tagger.analyze, batches)):
            yield from doc.sentences


def numbered(
    sentences: Iterable[Doc | Span], numbering: Numbering, tags: Sequence[Tag]
) -> Iterator[list[int]]:
    tag_ids = {tag: at for at, tag in enumerate(tags)}
    ids: dict[tuple[str, str, Tag], int] = {}
    for sentence in sentences:
        if len(ids) > _CACHED_TOKENS:
            ids.clear()
        words = []
        for token in sentence:
            key = token.surface, token.reading, token._tag
            if key not in ids:
                ids[key] = numbering.id_of(word_type(token, tag_ids))
            words.append(ids[key])
        yield words


def count_sentences(
    counts: TextCounts, sentences: Iterable[Doc | Span], tags: Sequence[Tag]
) -> None:
    for number, words in enumerate(numbered(sentences, counts, tags)):
        run = 1 if number < _FIRST_SENTENCES else _PART_RUN
        counts.add(words, number // run % FOLDS)

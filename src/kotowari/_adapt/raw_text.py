"""Analyses raw text and counts what it finds."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain

from kotowari._analyzer import Analyzer
from kotowari._convert.converter import word_type
from kotowari._doc.doc import Doc, Span
from kotowari._doc.tags import Tag
from kotowari._language.text_counts import TextCounts
from kotowari._language.word_type import Numbering, WordType
from kotowari._progress import Progress
from kotowari._taggers.vocabulary import FOLDS
from kotowari._text.batches import Workers
from kotowari._text.decoding import StrPath, display_name, read_batches
from kotowari._unknown.stream import Stream

Part = tuple[list[WordType], list[list[int]]]  # sentences, with a numbering of their own

_CACHED_TOKENS = 1 << 19
_PART_RUN = 50  # neighbouring sentences share a part, as they share their rare words
_FIRST_SENTENCES = 500  # which go to the parts in turn, so that a short text fills them all


def raw_batches(
    files: Sequence[StrPath], encoding: str | None, progress: Progress
) -> Iterator[list[str]]:
    for file in files:
        yield from progress.track(read_batches(file, encoding), f"Analysing {display_name(file)}")


def sentences_of(analyzer: Analyzer, batches: Iterable[list[str]]) -> Iterator[Span]:
    for doc in chain.from_iterable(map(analyzer._tagger.analyze, batches)):
        yield from doc.sentences


def _stream_part(analyzer: Analyzer, batch: list[str]) -> Stream:
    return Stream.of(analyzer._tagger.analyze(batch))


def stream_of(analyzer: Analyzer, batches: Iterable[list[str]], workers: Workers) -> Stream:
    return Stream.joined(workers.map(partial(_stream_part, analyzer), batches))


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


def numbered_part(sentences: Iterable[Doc | Span], tags: Sequence[Tag]) -> Part:
    numbering = Numbering()
    rows = list(numbered(sentences, numbering, tags))
    return numbering.types, rows


def _numbered_batch(analyzer: Analyzer, batch: list[str]) -> Part:
    return numbered_part(sentences_of(analyzer, [batch]), analyzer._tags)


def numbered_parts(
    analyzer: Analyzer, batches: Iterable[list[str]], workers: Workers
) -> Iterator[Part]:
    return workers.map(partial(_numbered_batch, analyzer), batches)


def count_parts(counts: TextCounts, parts: Iterable[Part]) -> None:
    """They are counted in order, so the counts do not depend on who analysed them."""
    number = 0
    for types, sentences in parts:
        ids = list(map(counts.id_of, types))
        for words in sentences:
            run = 1 if number < _FIRST_SENTENCES else _PART_RUN
            counts.add(map(ids.__getitem__, words), number // run % FOLDS)
            number += 1

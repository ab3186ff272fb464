"""Analyses raw text and counts what it finds."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import NamedTuple

from kotowari._components import Components
from kotowari._convert.converter import word_type
from kotowari._corpus.vocabulary import FOLDS
from kotowari._doc.doc import Doc, Span
from kotowari._doc.tags import Tag
from kotowari._lm.text_counts import TextCounts
from kotowari._lm.word_type import Numbering, WordType
from kotowari._progress import Progress
from kotowari._text.batches import Workers
from kotowari._text.decoding import StrPath, display_name, read_batches
from kotowari._unknown.stream import TokenStream

_CACHED_TOKENS = 1 << 19
_FOLD_RUN = 50  # neighbouring sentences share a fold, as they share their rare words
_FIRST_SENTENCES = 500  # which go to the folds in turn, so that a short text fills them all


class NumberedBatch(NamedTuple):
    """Sentences as indices into word types of their own, so that workers need share nothing."""

    types: list[WordType]
    sentences: list[list[int]]


def raw_batches(
    files: Sequence[StrPath], encoding: str | None, progress: Progress
) -> Iterator[list[str]]:
    for file in files:
        yield from progress.track(read_batches(file, encoding), f"Analysing {display_name(file)}")


def sentences_of(components: Components, batches: Iterable[list[str]]) -> Iterator[Span]:
    for doc in chain.from_iterable(map(components.tagger.analyze, batches)):
        yield from doc.sentences


def _stream_of_batch(components: Components, batch: list[str]) -> TokenStream:
    return TokenStream.of(components.tagger.analyze(batch))


def stream_of(
    components: Components, batches: Iterable[list[str]], workers: Workers
) -> TokenStream:
    return TokenStream.joined(workers.map(partial(_stream_of_batch, components), batches))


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


def numbered_batch(sentences: Iterable[Doc | Span], tags: Sequence[Tag]) -> NumberedBatch:
    numbering = Numbering()
    rows = list(numbered(sentences, numbering, tags))
    return NumberedBatch(numbering.types, rows)


def _analysed_batch(components: Components, batch: list[str]) -> NumberedBatch:
    return numbered_batch(sentences_of(components, [batch]), components.tags)


def numbered_batches(
    components: Components, batches: Iterable[list[str]], workers: Workers
) -> Iterator[NumberedBatch]:
    return workers.map(partial(_analysed_batch, components), batches)


def count_batches(counts: TextCounts, batches: Iterable[NumberedBatch]) -> None:
    """They are counted in order, so the counts do not depend on who analysed them."""
    number = 0
    for types, sentences in batches:
        ids = list(map(counts.id_of, types))
        for words in sentences:
            run = 1 if number < _FIRST_SENTENCES else _FOLD_RUN
            counts.add(map(ids.__getitem__, words), number // run % FOLDS)
            number += 1

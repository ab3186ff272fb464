"""Adds a parser to a tagger, if its corpus has trees."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from kotowari._corpus.job import Trained, TrainingJob
from kotowari._doc.tags import Tag
from kotowari._formats.sentence import Sentence
from kotowari._lattice.tagger import Tagger
from kotowari._parsers.bunsetsu import training as bunsetsu
from kotowari._parsers.bunsetsu.parser import load_parser as load_bunsetsu_parser
from kotowari._parsers.graph.parser import GraphParser
from kotowari._parsers.graph.training import EncoderJob, RawText, Schedule, train_encoder
from kotowari._parsers.parser import tagged_doc
from kotowari._parsers.transition import training as transition
from kotowari._parsers.transition.parser import load_parser as load_transition_parser
from kotowari._parsers.trees import ParserExample, has_bunsetsu_tree, word_heads
from kotowari._store.arrays import Arrays, Buffers, prefixed
from kotowari._text.kana import is_hiragana

StoredEncoder = tuple[dict[str, Any], Buffers]  # its settings and arrays

_DISTILLED_SHARE = 2  # words of raw text for each of the corpus
_KINDS: dict[str, Any] = {
    "bunsetsu": (has_bunsetsu_tree, bunsetsu.train_parser, load_bunsetsu_parser),
    "transition": (word_heads, transition.train_parser, load_transition_parser),
}


@dataclass
class NeuralOptions:
    """What an encoder learns from besides the corpus."""

    tagger: Tagger
    dev: Sequence[Sentence]
    entities: Sequence[Sentence]  # that have nothing else
    raw: Sequence[str]  # lines, in random order
    schedule: Schedule
    fast_tagger: Tagger | None = None  # if the model has one, it keeps a linear parser for it
    kept_encoder: StoredEncoder | None = None  # in place of training one
    teacher: StoredEncoder | None = None  # labels the raw text, in place of a linear parser


def parser_kind(sentences: Sequence[Sentence]) -> str | None:
    """Of the linear parser that these trees suit."""
    kinds = (kind for kind, (has_tree, _, _) in _KINDS.items() if any(map(has_tree, sentences)))
    return next(kinds, None)


def with_parser(job: TrainingJob, trained: Trained, neural: NeuralOptions | None = None) -> Trained:
    """The parser learns from jackknifed tags, which have the mistakes that it will meet later."""
    sentences = job.corpus.sentences
    kind = parser_kind(sentences)
    if kind is None or trained.jackknifed_tags is None:
        return trained
    examples = usable(kind, _examples(sentences, trained.tags, trained.jackknifed_tags()))
    if skipped := len(sentences) - len(examples):
        job.progress.note(f"the parser skips {skipped:,} sentence(s) without a usable tree")
    if not examples:
        return trained
    if not neural or (neural.raw and not neural.kept_encoder and not neural.teacher):
        trained = with_linear_parser(job, trained, kind, examples)
    if neural:
        trained = with_encoder(job, trained, kind, examples, neural)
    if neural and neural.fast_tagger:
        raw = RawText(neural.raw, neural.fast_tagger, _graph_parser(trained))
        trained = with_fast_parser(job, trained, kind, examples, raw)
    return trained


def with_linear_parser(
    job: TrainingJob, trained: Trained, kind: str, examples: Sequence[ParserExample]
) -> Trained:
    _, train_parser, _ = _KINDS[kind]
    settings, buffers = train_parser(examples, trained.tags, job)
    return Trained(
        trained.tags,
        {**trained.settings, "parser": {"kind": kind, **settings}},
        {**_without_parser(trained), **prefixed("parser", buffers)},
    )


def with_encoder(
    job: TrainingJob,
    trained: Trained,
    kind: str,
    examples: Sequence[ParserExample],
    neural: NeuralOptions,
) -> Trained:
    """In place of the linear parser of `trained`."""
    settings, buffers = neural.kept_encoder or _new_encoder(job, trained, kind, examples, neural)
    if kind == "bunsetsu":
        buffers = {**buffers, "is_function": bunsetsu.function_tags(job.corpus, trained.tags)}
    else:
        settings["bunsetsu_from_arcs"] = _is_japanese(examples)
    return replace(
        trained,
        settings={**trained.settings, "parser": {"kind": "graph", **settings}},
        buffers={**_without_parser(trained), **prefixed("encoder", buffers)},
    )


def _new_encoder(
    job: TrainingJob,
    trained: Trained,
    kind: str,
    examples: Sequence[ParserExample],
    neural: NeuralOptions,
) -> StoredEncoder:
    """Without a teacher, the linear parser of `trained` labels the raw text."""
    tags, has_bunsetsu = trained.tags, kind == "bunsetsu"
    raw = None
    if neural.raw and neural.teacher:
        taught = with_encoder(
            job, trained, kind, examples, replace(neural, kept_encoder=neural.teacher)
        )
        raw = RawText(neural.raw, neural.tagger, _graph_parser(taught))
    elif neural.raw:
        _, _, load_parser = _KINDS[kind]
        linear = load_parser(Arrays(trained.buffers), tags, trained.settings["parser"])
        raw = RawText(neural.raw, neural.tagger, linear)
    dev = usable(kind, tagged_examples(neural.dev, neural.tagger, tags))
    is_spaced = job.corpus.is_spaced
    examples = _with_entities(examples, neural, tags, is_spaced)
    encoder_job = EncoderJob(examples, dev, tags, is_spaced, has_bunsetsu, raw, neural.schedule)
    return train_encoder(encoder_job, job.progress)


def _graph_parser(trained: Trained) -> GraphParser:
    return GraphParser(Arrays(trained.buffers), trained.tags, trained.settings["parser"])


def _is_japanese(examples: Sequence[ParserExample]) -> bool:
    has_kana = sum(any(is_hiragana(token.surface) for token in doc) for doc, _ in examples)
    return 2 * has_kana > len(examples)


def with_fast_parser(
    job: TrainingJob, trained: Trained, kind: str, examples: Sequence[ParserExample], raw: RawText
) -> Trained:
    """Beside the encoder, a linear parser that learns also from the encoder's parses."""
    job.progress.begin("Parsing raw text")
    words = _DISTILLED_SHARE * sum(len(doc) for doc, _ in examples)
    _, train_parser, _ = _KINDS[kind]
    settings, buffers = train_parser([*examples, *raw.parsed(words)], trained.tags, job)
    return replace(
        trained,
        settings={**trained.settings, "fast_parser": {"kind": kind, **settings}},
        buffers={**trained.buffers, **prefixed("parser", buffers)},
    )


def _with_entities(
    examples: Sequence[ParserExample], neural: NeuralOptions, tags: Sequence[Tag], is_spaced: bool
) -> list[ParserExample]:
    """A sentence with the same words as a tree gives it its entities. Any other stands alone."""

    def words_of(sentence: Sentence) -> tuple[str, ...]:
        return tuple(word.surface for word in sentence.words)

    marked = {words_of(each): each.entities for each in neural.entities}
    merged = [
        (doc, replace(gold, entities=marked.get(words_of(gold), gold.entities)))
        for doc, gold in examples
    ]
    with_trees = {words_of(gold) for _, gold in examples}
    alone = [
        replace(each, words=[replace(word, space_after=is_spaced) for word in each.words])
        for each in neural.entities
        if words_of(each) not in with_trees
    ]
    return merged + tagged_examples(alone, neural.tagger, tags)


def _without_parser(trained: Trained) -> dict[str, Any]:
    return {name: each for name, each in trained.buffers.items() if not name.startswith("parser.")}


def tagged_examples(
    sentences: Sequence[Sentence], tagger: Tagger, tags: Sequence[Tag]
) -> list[ParserExample]:
    """With the tags that `tagger` gives their words."""
    ids = {tag.fields: at for at, tag in enumerate(tags)}
    tag_ids: list[int] = []
    for sentence in sentences:
        words = [sentence.text[start:end] for start, end, _ in sentence.spans()]
        tag_ids += [ids[token._tag.fields] for token in tagger.tag(words, 1)[0]]
    return list(_examples(sentences, tags, tag_ids))


def usable(kind: str, examples: Iterable[ParserExample]) -> list[ParserExample]:
    has_tree, _, _ = _KINDS[kind]
    return [(doc, gold) for doc, gold in examples if len(doc) == len(gold.words) and has_tree(gold)]


def _examples(
    sentences: Sequence[Sentence], tags: Sequence[Tag], tag_ids: Sequence[int]
) -> Iterator[ParserExample]:
    remaining = iter(tag_ids)
    for sentence in sentences:
        spans = list(sentence.spans())
        tagged = zip(spans, islice(remaining, len(spans)), strict=True)
        words = ((start, end, tag, None) for (start, end, _), tag in tagged)
        yield tagged_doc(sentence.text, tags, words), sentence.without_blanks()

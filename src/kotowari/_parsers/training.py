"""Adds a parser to a tagger, if its corpus has trees."""

from collections.abc import Iterator, Sequence
from itertools import islice

from kotowari._doc.tags import Tag
from kotowari._parsers.bunsetsu import training as bunsetsu
from kotowari._parsers.parser import tagged_doc
from kotowari._parsers.transition import training as transition
from kotowari._parsers.trees import Example, has_bunsetsu_tree, word_heads
from kotowari._store.arrays import prefixed
from kotowari._taggers.job import Trained, TrainingJob

_KINDS = {
    "bunsetsu": (has_bunsetsu_tree, bunsetsu.train_parser),
    "transition": (word_heads, transition.train_parser),
}


def with_parser(job: TrainingJob, trained: Trained) -> Trained:
    """It learns from the tags that the tagger gives new text, and so learns when to doubt them."""
    sentences = job.corpus.sentences
    for kind, (has_tree, train_parser) in _KINDS.items():
        if trained.held_out_tags is None or not any(map(has_tree, sentences)):
            continue
        tagged = _examples(job, trained.tags, trained.held_out_tags())
        examples = [(d, gold) for d, gold in tagged if len(d) == len(gold.words) and has_tree(gold)]
        if skipped := len(sentences) - len(examples):
            job.progress.note(f"the parser skips {skipped:,} sentence(s) without a usable tree")
        if examples:
            settings, buffers = train_parser(examples, trained.tags, job)
            return Trained(
                trained.tags,
                {**trained.settings, "parser": {"kind": kind, **settings}},
                {**trained.buffers, **prefixed("parser", buffers)},
            )
    return trained


def _examples(job: TrainingJob, tags: Sequence[Tag], given: Sequence[int]) -> Iterator[Example]:
    remaining = iter(given)
    for sentence in job.corpus.sentences:
        spans = list(sentence.spans())
        rows = zip(spans, islice(remaining, len(spans)), strict=True)
        doc = tagged_doc(sentence.text, tags, ((s, e, tag, None) for (s, e, _), tag in rows))
        yield doc, sentence.without_blanks()

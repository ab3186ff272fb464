"""Trains the chunker and the parser."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kotowari._convert.building import tag_joins
from kotowari._convert.search import JOINS_LEFT
from kotowari._doc.tags import Tag
from kotowari._formats.corpus import Corpus
from kotowari._learn.classifier import UNIT, templates
from kotowari._learn.classifier_lessons import ClassifierLessons
from kotowari._learn.network_training import train_network
from kotowari._parsers.bunsetsu.chunker import ALWAYS_CUT, ALWAYS_JOINED
from kotowari._parsers.bunsetsu.facts import EDGE_FACTS, LINK_FACTS
from kotowari._parsers.bunsetsu.lessons import add_edge_lessons, add_link_lessons
from kotowari._parsers.parser import Parser
from kotowari._parsers.trees import Example
from kotowari._store.arrays import Buffers, prefixed
from kotowari._taggers.job import TrainingJob

Part = tuple[dict[str, Any], Buffers]  # of a model: settings and arrays

_EPOCHS = 8
_RUNS = 4
_MIN_PAIRS = 200  # of two tag groups, before they count as always joined or always cut
_EXCEPTIONS = 0.003
_SURE = int(0.3 * UNIT)  # a head that the network scores this ends the search
_EDGE_DOUBT = UNIT // 2
_LINK_DOUBT = UNIT // 2
_NETWORK_LESSONS = 30_000  # with fewer, a network only gets in the classifier's way
_NETWORK_EPOCHS = 8
_NETWORK_MIN_COUNT = 30

_EDGES = templates("""
    b.form c.form, b.word c.group, b.form c.stem, b.word c.word, a.word b.word c.group,
    b.group c.word d.word, c.word, b.stem, b.last c.group b.group, b.shape c.shape b.group c.group,
    a.group b.word c.group d.group, b.group c.last c.group, b.word c.group d.word,
    b.group c.word d.word e.stem, b.group c.group d.group e.group, z.group a.group b.group c.group,
    spaces b.shape c.group, width b.word c.group d.word, width b.group c.group,
    c.word d.word e.form
""")
_LINKS = templates("""
    d.tail h.stem, d.tail h.tail, d.tails h.tails, d.tail h.kind distance,
    d.tail d.closing h.kind h.closing distance, d.tail_form d.closing h.tail_form h.closing,
    d.tail_form h.group distance, d.tails d.closing distance, d.tails d.closing h.kind,
    d.stem d.tail distance, d.stem d.tail h.kind, d.stem h.stem, d.stem d.tail h.stem,
    d.group d.tail h.group h.tail, d.group d.tail d.closing h.group, d.tail h.stem h.tail,
    d.tail h.before, d.tail h.start distance, d.last d.tail h.group, d.last d.tail h.last,
    h.stem h.tail distance, d.tail h.tail n.kind, d.tail h.kind h.tail n.kind n.tail,
    d.tail n.stem, d.tail d.closing h.closing n.closing rest, d.tail h.tail_form n.kind after.kind,
    d.tail d.closing h.kind commas later_commas, depth d.closing h.closing h.opening,
    depth d.tail h.tail, depth d.opening h.opening d.tail, d.tail h.kind tail_between tail_later,
    d.tail h.kind h.child, d.tail h.tail kind_later rest, d.tail d.closing likeness,
    d.tail_form d.closing likeness h.tail, d.tail d.child h.child h.kind,
    d.tail d.closing passed h.kind, d.tail end.kind h.tail_form,
    d.tail_form d.closing h.form h.tail_form, d.before d.tail h.kind, d.tail h.stem n.kind,
    d.tail d.group h.group n.kind n.tail, d.tail d.child d.closing h.tail_form,
    d.tail h.tail h.closing rival.tail rival.closing, d.tail_form d.closing h.tail_form rival.kind,
    d.tail d.closing h.relation h.kind, d.tail d.closing likeness h.relation, d.tail h.form
""")
_EDGE_NETWORK = templates("""
    z.group, a.stem, a.form, b.word, b.form, b.last, c.stem, c.form, c.first, c.last, d.word,
    d.form, e.stem, e.group, b.shape c.shape, spaces width
""")
_LINK_NETWORK = templates("""
    d.stem, d.form, d.last, d.before, d.start d.opening, d.tail, d.tails, d.tail_form d.closing,
    d.child, h.stem, h.form, h.last, h.before, h.start h.opening, h.tail, h.tails,
    h.tail_form h.closing, h.child, n.stem, n.tail n.closing, n.kind after.kind,
    h.kind h.relation rival.kind, rival.tail rival.closing, passed distance, rest end.kind,
    commas later_commas depth, tail_between tail_later kind_later, likeness
""")
_KINDS = templates("""
    d.tails d.closing h.kind, d.tail_form d.closing h.form, d.stem d.tail, d.tail h.stem,
    d.tail d.closing likeness, d.tail_form d.closing h.tail distance, d.group d.tail h.group,
    d.tail d.child h.child, d.tail d.closing h.relation h.opening, d.tails h.tails
""")


def function_tags(corpus: Corpus, tags: Sequence[Tag]) -> NDArray[np.uint8]:
    """By tag, whether its words hardly ever start a bunsetsu."""
    joins = tag_joins(corpus, {tag.fields: at for at, tag in enumerate(tags)})
    return (joins & JOINS_LEFT).astype(np.uint8)


def _network(name: str, lessons: ClassifierLessons, shape: list[str], seed: int) -> Part:
    if len(lessons) < _NETWORK_LESSONS:
        return {}, {}
    weights = train_network(lessons, seed, _NETWORK_EPOCHS, _NETWORK_MIN_COUNT)
    return {name: shape}, prefixed(name, weights)


def train_chunker(examples: Sequence[Example], tags: Sequence[Tag], seed: int) -> Part:
    groups = {group: at for at, group in enumerate(dict.fromkeys(t.group for t in tags), 1)}
    counts = np.zeros((2, len(groups) + 1, len(groups) + 1))
    firsts = [{bunsetsu.first_word for bunsetsu in gold.bunsetsu} for _, gold in examples]
    for (doc, _), starts in zip(examples, firsts, strict=True):
        row = [groups[token._tag.group] for token in doc]
        for at in range(1, len(row)):
            counts[int(at in starts), row[at - 1], row[at]] += 1
    joins, cuts = (counts >= _MIN_PAIRS) & (counts[::-1] <= _EXCEPTIONS * counts)
    verdicts = (ALWAYS_JOINED * joins + ALWAYS_CUT * cuts).astype(np.uint8)
    lessons, reader = ClassifierLessons(EDGE_FACTS, _EDGES, 2), Parser(tags, ())
    network = ClassifierLessons(EDGE_FACTS, _EDGE_NETWORK, 2)
    for (doc, _), starts in zip(examples, firsts, strict=True):
        add_edge_lessons(lessons, network, reader, doc, starts, verdicts)
    weights = lessons.learn(seed, _EPOCHS, caution=12, min_count=1, negligible=0.015, runs=_RUNS)
    settings, buffers = _network("edge_network", network, _EDGE_NETWORK, seed)
    settings.update(edges=_EDGES, edge_doubt=_EDGE_DOUBT)
    return settings, {**buffers, "verdicts": verdicts, **prefixed("edges", weights)}


def train_parser(examples: Sequence[Example], tags: Sequence[Tag], job: TrainingJob) -> Part:
    job.progress.begin("Learning bunsetsu")
    settings, buffers = train_chunker(examples, tags, job.seed)
    counts = Counter(bunsetsu.relation for _, gold in examples for bunsetsu in gold.bunsetsu)
    relations = [relation for relation, _ in counts.most_common()]
    links = ClassifierLessons(LINK_FACTS, _LINKS, 2)
    network = ClassifierLessons(LINK_FACTS, _LINK_NETWORK, 2)
    kinds = ClassifierLessons(LINK_FACTS, _KINDS, len(relations))
    is_function, reader = function_tags(job.corpus, tags), Parser(tags, ())
    for doc, gold in examples:
        rows = [(b.first_word, b.head, relations.index(b.relation)) for b in gold.bunsetsu]
        add_link_lessons(links, network, kinds, reader, doc, is_function, rows)
    job.progress.begin("Learning heads")
    network_settings, network_buffers = _network("link_network", network, _LINK_NETWORK, job.seed)
    settings.update(network_settings, links=_LINKS, kinds=_KINDS, relations=relations)
    return {**settings, "sure": _SURE, "link_doubt": _LINK_DOUBT}, {
        **buffers,
        **network_buffers,
        "is_function": is_function,
        **prefixed(
            "links",
            links.learn(job.seed, _EPOCHS, caution=50, min_count=2, negligible=0.012, runs=_RUNS),
        ),
        **prefixed(
            "kinds", kinds.learn(job.seed, _EPOCHS, caution=20, min_count=2, negligible=0.03)
        ),
    }

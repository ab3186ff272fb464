"""Trains the chunker and the parser."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kotowari._corpus.job import TrainingJob
from kotowari._corpus.joins import JOINS_LEFT
from kotowari._corpus.tag_joins import tag_joins
from kotowari._doc.tags import Tag
from kotowari._formats.corpus import Corpus
from kotowari._formats.sentence import Sentence
from kotowari._learn.classifier import UNIT, templates
from kotowari._learn.classifier_examples import ClassifierExamples
from kotowari._learn.network_training import train_network
from kotowari._parsers.bunsetsu.attributes import ARC_ATTRIBUTES, CHUNK_BOUNDARY_ATTRIBUTES
from kotowari._parsers.bunsetsu.chunker import ALWAYS_CUT, ALWAYS_JOINED
from kotowari._parsers.bunsetsu.examples import add_arc_examples, add_chunk_boundary_examples
from kotowari._parsers.parser import Parser
from kotowari._parsers.trees import ParserExample
from kotowari._store.arrays import Buffers, prefixed

SettingsAndBuffers = tuple[dict[str, Any], Buffers]

_EPOCHS = 8
_RUNS = 4
# Two tag groups get a rule once the corpus joins them, or cuts them, this often and almost always.
_RULE_MIN_COUNT = 200
_RULE_EXCEPTION_RATE = 0.003
_HEAD_THRESHOLD = int(0.3 * UNIT)  # a head that the network scores above this ends the search
_CHUNK_MARGIN = UNIT // 2
_ARC_MARGIN = UNIT // 2
_NETWORK_MIN_EXAMPLES = 30_000  # with fewer, a network only gets in the classifier's way
_NETWORK_EPOCHS = 8
_NETWORK_MIN_COUNT = 30

# attributes.pxd says what each attribute means.
_CHUNK_TEMPLATES = templates("""
    b.form c.form, b.word c.group, b.form c.stem, b.word c.word, a.word b.word c.group,
    b.group c.word d.word, c.word, b.stem, b.last c.group b.group, b.shape c.shape b.group c.group,
    a.group b.word c.group d.group, b.group c.last c.group, b.word c.group d.word,
    b.group c.word d.word e.stem, b.group c.group d.group e.group, z.group a.group b.group c.group,
    spaces b.shape c.group, width b.word c.group d.word, width b.group c.group,
    c.word d.word e.form
""")
_ARC_TEMPLATES = templates("""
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
_CHUNK_NETWORK_TEMPLATES = templates("""
    z.group, a.stem, a.form, b.word, b.form, b.last, c.stem, c.form, c.first, c.last, d.word,
    d.form, e.stem, e.group, b.shape c.shape, spaces width
""")
_ARC_NETWORK_TEMPLATES = templates("""
    d.stem, d.form, d.last, d.before, d.start d.opening, d.tail, d.tails, d.tail_form d.closing,
    d.child, h.stem, h.form, h.last, h.before, h.start h.opening, h.tail, h.tails,
    h.tail_form h.closing, h.child, n.stem, n.tail n.closing, n.kind after.kind,
    h.kind h.relation rival.kind, rival.tail rival.closing, passed distance, rest end.kind,
    commas later_commas depth, tail_between tail_later kind_later, likeness
""")
_RELATION_TEMPLATES = templates("""
    d.tails d.closing h.kind, d.tail_form d.closing h.form, d.stem d.tail, d.tail h.stem,
    d.tail d.closing likeness, d.tail_form d.closing h.tail distance, d.group d.tail h.group,
    d.tail d.child h.child, d.tail d.closing h.relation h.opening, d.tails h.tails
""")


def function_tags(corpus: Corpus, tags: Sequence[Tag]) -> NDArray[np.uint8]:
    """By tag, whether its words hardly ever start a bunsetsu."""
    joins = tag_joins(corpus, {tag.fields: at for at, tag in enumerate(tags)})
    return (joins & JOINS_LEFT).astype(np.uint8)


def _train_network(
    name: str, examples: ClassifierExamples, network_templates: list[str], seed: int
) -> SettingsAndBuffers:
    if len(examples) < _NETWORK_MIN_EXAMPLES:
        return {}, {}
    weights = train_network(examples, seed, _NETWORK_EPOCHS, _NETWORK_MIN_COUNT)
    return {name: network_templates}, prefixed(name, weights)


def _starts(gold: Sentence) -> set[int]:
    return {bunsetsu.first_word for bunsetsu in gold.bunsetsu}


def _chunk_rules(examples: Sequence[ParserExample], tags: Sequence[Tag]) -> NDArray[np.uint8]:
    """By the tag groups on the two sides of a boundary: ALWAYS_JOINED, ALWAYS_CUT or 0."""
    group_ids = {group: at for at, group in enumerate(dict.fromkeys(t.group for t in tags), 1)}
    joins = np.zeros((len(group_ids) + 1, len(group_ids) + 1))
    cuts = np.zeros_like(joins)
    for doc, gold in examples:
        starts = _starts(gold)
        groups = [group_ids[token._tag.group] for token in doc]
        for at, pair in enumerate(pairwise(groups), 1):
            counts = cuts if at in starts else joins
            counts[pair] += 1
    rules = np.zeros(joins.shape, np.uint8)
    rules[(joins >= _RULE_MIN_COUNT) & (cuts <= _RULE_EXCEPTION_RATE * joins)] = ALWAYS_JOINED
    rules[(cuts >= _RULE_MIN_COUNT) & (joins <= _RULE_EXCEPTION_RATE * cuts)] = ALWAYS_CUT
    return rules


def train_chunker(
    examples: Sequence[ParserExample], tags: Sequence[Tag], seed: int
) -> SettingsAndBuffers:
    rules = _chunk_rules(examples, tags)
    reader = Parser(tags, ())
    for_classifier = ClassifierExamples(CHUNK_BOUNDARY_ATTRIBUTES, _CHUNK_TEMPLATES, 2)
    for_network = ClassifierExamples(CHUNK_BOUNDARY_ATTRIBUTES, _CHUNK_NETWORK_TEMPLATES, 2)
    for doc, gold in examples:
        add_chunk_boundary_examples(for_classifier, for_network, reader, doc, _starts(gold), rules)
    weights = for_classifier.learn(
        seed, _EPOCHS, regularisation=12, min_count=1, negligible=0.015, runs=_RUNS
    )
    settings, buffers = _train_network("edge_network", for_network, _CHUNK_NETWORK_TEMPLATES, seed)
    settings |= {"edges": _CHUNK_TEMPLATES, "edge_doubt": _CHUNK_MARGIN}
    return settings, {**buffers, "verdicts": rules, **prefixed("edges", weights)}


def train_parser(
    examples: Sequence[ParserExample], tags: Sequence[Tag], job: TrainingJob
) -> SettingsAndBuffers:
    job.progress.begin("Learning bunsetsu")
    chunker_settings, chunker_buffers = train_chunker(examples, tags, job.seed)
    counts = Counter(bunsetsu.relation for _, gold in examples for bunsetsu in gold.bunsetsu)
    relations = [relation for relation, _ in counts.most_common()]
    for_classifier = ClassifierExamples(ARC_ATTRIBUTES, _ARC_TEMPLATES, 2)
    for_network = ClassifierExamples(ARC_ATTRIBUTES, _ARC_NETWORK_TEMPLATES, 2)
    for_labeller = ClassifierExamples(ARC_ATTRIBUTES, _RELATION_TEMPLATES, len(relations))
    is_function = function_tags(job.corpus, tags)
    reader = Parser(tags, ())
    for doc, gold in examples:
        add_arc_examples(
            for_classifier,
            for_network,
            for_labeller,
            reader,
            doc,
            is_function,
            gold.bunsetsu,
            relations,
        )

    job.progress.begin("Learning heads")
    network_settings, network_buffers = _train_network(
        "link_network", for_network, _ARC_NETWORK_TEMPLATES, job.seed
    )
    arc_weights = for_classifier.learn(
        job.seed, _EPOCHS, regularisation=50, min_count=2, negligible=0.012, runs=_RUNS
    )
    relation_weights = for_labeller.learn(
        job.seed, _EPOCHS, regularisation=20, min_count=2, negligible=0.03
    )
    settings = {
        **chunker_settings,
        **network_settings,
        "links": _ARC_TEMPLATES,
        "kinds": _RELATION_TEMPLATES,
        "relations": relations,
        "sure": _HEAD_THRESHOLD,
        "link_doubt": _ARC_MARGIN,
    }
    return settings, {
        **chunker_buffers,
        **network_buffers,
        "is_function": is_function,
        **prefixed("links", arc_weights),
        **prefixed("kinds", relation_weights),
    }

"""Trains the two-stage decision-tree tagger."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kotowari._corpus.job import Trained, TrainingJob
from kotowari._corpus.vocabulary import FOLDS, Vocabulary
from kotowari._corpus.word_tagger_training import word_buffers
from kotowari._doc.tags import Tag
from kotowari._errors import FileError, UsageError
from kotowari._lm.smoothing import to_costs
from kotowari._methods.tree.describing import top_questions
from kotowari._methods.tree.growing import grow
from kotowari._methods.tree.questions import event_values
from kotowari._methods.tree.smoothing import DecisionTree, Floats, Integers, TreeEvents, fit_weights
from kotowari._methods.tree.word_info import hierarchy_paths, usual_tags_of
from kotowari._store.arrays import prefixed
from kotowari._text.decoding import StrPath, display_name, read_lines

OPTIONS = {"classes": 256, "coarse": "", "raw": (), "usual_tags": True}
_MIN_EVENTS = 4
_MIN_GAIN = 4.0
_COST_STEP = 32
_LEAF = 0xFFFFFFFF  # as a stored slot


class _TreeTask(NamedTuple):
    events: TreeEvents
    rows: Integers  # the events that this tree is for


def train(job: TrainingJob) -> Trained:
    if job.dictionary:
        raise UsageError("the tree method takes no dictionary")
    vocabulary = Vocabulary(job.corpus, prunes=False)
    coarse_names, coarse_tags = _coarse_tags(vocabulary.tags, job.options["coarse"])
    job.progress.begin("Building the word hierarchy")
    paths = hierarchy_paths(vocabulary, job.options["raw"], job.options["classes"])
    usual_tags = usual_tags_of(vocabulary)
    if not job.options["usual_tags"]:
        usual_tags[:] = 0

    job.progress.begin("Answering questions")
    sentences = vocabulary.tagged_sentences()
    tags = np.array([tag for sentence in sentences for tag in sentence.tags], np.uint16)
    is_held_out = np.array([sentence.fold == 0 for sentence in sentences for _ in sentence.words])
    answers = event_values(vocabulary.lexicon, paths, usual_tags, coarse_tags, sentences, len(tags))
    slots, values = _number_questions(answers)

    # The first tree predicts the coarse tag. Each other predicts a full tag's place within it.
    coarse_events = TreeEvents(answers, slots, coarse_tags[tags], len(coarse_names))
    tasks = [_TreeTask(coarse_events, np.arange(len(tags)))]
    places = np.zeros(len(coarse_tags), np.uint16)
    for coarse in range(len(coarse_names)):
        full_tags = np.flatnonzero(coarse_tags == coarse)
        places[full_tags] = range(len(full_tags))
        events = TreeEvents(answers, slots, places[tags], len(full_tags))
        tasks.append(_TreeTask(events, np.flatnonzero(coarse_events.labels == coarse)))

    weights = _smoothing_weights(tasks, is_held_out, job)
    trees = [_grown(events, rows) for events, rows in job.progress.track(tasks, "Growing trees")]
    arrays = {
        **_pack(trees, weights, slots, values),
        "coarse_tags": coarse_tags,
        "paths": paths[FOLDS],
        "usual_tags": usual_tags[FOLDS],
    }
    surfaces = [(each.words, at) for each in sentences for at in range(len(each.words))]
    questions = top_questions(
        trees[0], coarse_events, values, surfaces, vocabulary.tags, coarse_names
    )
    buffers = word_buffers(vocabulary, job) | prefixed("tree", arrays)
    return Trained(vocabulary.tags, {"questions": questions}, buffers)


def _smoothing_weights(
    tasks: Sequence[_TreeTask], is_held_out: NDArray[np.bool_], job: TrainingJob
) -> list[Floats]:
    """By task, fitted on trees that lack the held-out events. The second stage has one set."""
    coarse_trial, *full_trials = (
        (_grown(events, rows[~is_held_out[rows]]), events, rows[is_held_out[rows]])
        for events, rows in job.progress.track(tasks, "Growing trial trees")
    )
    job.progress.begin("Fitting weights")
    return [fit_weights([coarse_trial])] + [fit_weights(full_trials)] * len(full_trials)


def _grown(events: TreeEvents, rows: Integers) -> DecisionTree:
    questions, children = grow(events.answers, events.labels, rows, _MIN_EVENTS, _MIN_GAIN)
    return DecisionTree(questions, children, events, rows)


def _coarse_tags(tags: Sequence[Tag], path: StrPath) -> tuple[list[str], NDArray[np.uint16]]:
    """By the user's mapping; else a tag's first field, up to any - or + as in Brown's nn-tl."""
    given = dict(_read_mapping(path)) if path else {}
    names = [given.get(t.name) or re.split(r"(?<=[^-+])[-+](?=.)", t.pos)[0] for t in tags]
    distinct = list(dict.fromkeys(names))
    return distinct, np.array([distinct.index(name) for name in names], np.uint16)


def _read_mapping(path: StrPath) -> Iterator[tuple[str, str]]:
    for number, line in enumerate(read_lines(path), 1):
        cells = line.split()
        if len(cells) == 2:
            tag, coarse_tag = cells
            yield tag, coarse_tag
        elif cells:
            raise FileError(display_name(path), "expected a tag, then its coarse tag", number)


def _number_questions(values: NDArray[np.uint32]) -> tuple[Integers, NDArray[np.uint32]]:
    """Replace each value by the number of its question. Returns each question's slot and value."""
    distinct: list[NDArray[np.uint32]] = []
    for column in values.T:
        found, numbers = np.unique(column, return_inverse=True)
        column[:] = numbers + sum(map(len, distinct))
        distinct.append(found)
    return np.repeat(np.arange(len(distinct)), [*map(len, distinct)]), np.concatenate(distinct)


def _pack(
    trees: Sequence[DecisionTree],
    weights: Sequence[Floats],
    slots: Integers,
    values: NDArray[np.uint32],
) -> dict[str, Any]:
    """The trees one after another, with each node as the tagger's DecisionNode."""
    roots = np.cumsum([0, *(len(tree.questions) for tree in trees)])
    nodes = []
    costs: list[NDArray[np.int32]] = []
    for tree, tree_weights, root in zip(trees, weights, roots, strict=False):
        is_leaf = tree.questions < 0
        first_costs = sum(map(len, costs)) + (np.cumsum(is_leaf) - 1) * tree.counts.shape[1]
        costs.append(to_costs(tree.smoothed(tree_weights)[is_leaf], _COST_STEP).ravel())
        node_slots = np.where(is_leaf, _LEAF, slots[tree.questions])
        node_values = values[tree.questions] * ~is_leaf
        targets = np.where(is_leaf, first_costs, root + tree.children)
        nodes.append(np.column_stack([node_slots, node_values, targets]))
    return {
        "roots": roots.astype(np.uint32),
        "nodes": np.concatenate(nodes).astype(np.uint32),
        "costs": np.minimum(np.concatenate(costs), 65535).astype(np.uint16),
    }

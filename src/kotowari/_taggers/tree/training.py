"""Trains the two-stage decision-tree tagger."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kotowari._doc.tags import Tag
from kotowari._errors import FileError, UsageError
from kotowari._learn.smoothing import to_costs
from kotowari._store.arrays import prefixed
from kotowari._taggers.job import Trained, TrainingJob
from kotowari._taggers.tree.describing import top_questions
from kotowari._taggers.tree.growing import grow
from kotowari._taggers.tree.lore import word_lore
from kotowari._taggers.tree.questions import event_values
from kotowari._taggers.tree.smoothing import Events, Ints, Tree, fit_weights
from kotowari._taggers.vocabulary import FOLDS, Vocabulary
from kotowari._taggers.words.training import word_buffers
from kotowari._text.decoding import StrPath, display_name, read_lines

OPTIONS = {"classes": 256, "coarse": "", "raw": (), "usual_tags": True}
_MIN_EVENTS = 4
_MIN_GAIN = 4.0
_COST_STEP = 32


def train(job: TrainingJob) -> Trained:
    if job.dictionary:
        raise UsageError("the tree method takes no dictionary")
    vocabulary = Vocabulary(job.corpus, prunes=False)
    names, coarse_tags = _coarse_tags(vocabulary.tags, job.options["coarse"])
    job.progress.begin("Building the word hierarchy")
    paths, usual_tags = word_lore(vocabulary, job.options)
    job.progress.begin("Answering questions")
    sentences = vocabulary.tagged_sentences()
    tags = np.array([tag for _, word_tags, _ in sentences for tag in word_tags], np.uint16)
    is_held_out = np.repeat([fold == 0 for *_, fold in sentences], [len(s[0]) for s in sentences])
    answers = event_values(vocabulary.lexicon, paths, usual_tags, coarse_tags, sentences, len(tags))
    slots, values = _number_questions(answers)

    members = [np.flatnonzero(coarse_tags == at) for at in range(len(names))]
    places = np.zeros(len(coarse_tags), np.uint16)
    for group in members:
        places[group] = range(len(group))
    tasks = [(Events(answers, slots, coarse_tags[tags], len(names)), np.arange(len(tags)))]
    tasks += [
        (Events(answers, slots, places[tags], len(group)), np.flatnonzero(coarse_tags[tags] == at))
        for at, group in enumerate(members)
    ]
    # Weights come from trees that lack one fold, and then serve the trees that have it all.
    trial = [
        (_grown(events, rows[~is_held_out[rows]]), events, rows[is_held_out[rows]])
        for events, rows in job.progress.track(tasks, "Growing trial trees")
    ]
    job.progress.begin("Fitting weights")
    first_weights, second_weights = fit_weights(trial[:1]), fit_weights(trial[1:])
    del trial
    trees = [_grown(events, rows) for events, rows in job.progress.track(tasks, "Growing trees")]
    weights = [first_weights] + [second_weights] * len(members)
    arrays = {
        **_pack(trees, weights, slots, values),
        "coarse_tags": coarse_tags,
        "paths": paths[FOLDS],
        "usual_tags": usual_tags[FOLDS],
    }
    surfaces = [(words, at) for words, _, _ in sentences for at in range(len(words))]
    questions = top_questions(trees[0], tasks[0][0], values, surfaces, vocabulary.tags, names)
    buffers = word_buffers(vocabulary, job) | prefixed("tree", arrays)
    return Trained(vocabulary.tags, {"questions": questions}, buffers)


def _grown(events: Events, rows: Ints) -> Tree:
    return Tree(*grow(events.answers, events.labels, rows, _MIN_EVENTS, _MIN_GAIN), events, rows)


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
            yield cells[0], cells[1]
        elif cells:
            raise FileError(display_name(path), "expected a tag, then its coarse tag", number)


def _number_questions(values: NDArray[np.uint32]) -> tuple[Ints, NDArray[np.uint32]]:
    """Replace each value by the number of its question. Returns each question's slot and value."""
    distinct: list[NDArray[np.uint32]] = []
    for column in values.T:
        found, numbers = np.unique(column, return_inverse=True)
        column[:] = numbers + sum(map(len, distinct))
        distinct.append(found)
    return np.repeat(np.arange(len(distinct)), [*map(len, distinct)]), np.concatenate(distinct)


def _pack(
    trees: Sequence[Tree], weights: Sequence[Any], slots: Ints, values: NDArray[np.uint32]
) -> dict[str, Any]:
    """A node is its slot, its value and its first child; a leaf has no slot, and its first cost."""
    roots = np.cumsum([0, *(len(tree.questions) for tree in trees)])
    nodes = []
    costs: list[NDArray[np.int32]] = []
    for tree, own, root in zip(trees, weights, roots, strict=False):
        is_leaf = tree.questions < 0
        first_costs = sum(map(len, costs)) + (np.cumsum(is_leaf) - 1) * tree.counts.shape[1]
        costs.append(to_costs(tree.smoothed(own)[is_leaf], _COST_STEP).ravel())
        asked = (
            np.where(is_leaf, 2**32 - 1, slots[tree.questions]),
            values[tree.questions] * ~is_leaf,
        )
        nodes.append(
            np.column_stack([*asked, np.where(is_leaf, first_costs, root + tree.children)])
        )
    return {
        "roots": roots.astype(np.uint32),
        "nodes": np.concatenate(nodes).astype(np.uint32),
        "costs": np.minimum(np.concatenate(costs), 65535).astype(np.uint16),
    }

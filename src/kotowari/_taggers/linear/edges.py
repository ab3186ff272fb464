"""Trains the first pass, which scores each edge between letters from the letters around it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kotowari._doc.doc import Doc
from kotowari._learn.classifier import templates
from kotowari._learn.classifier_lessons import ClassifierLessons
from kotowari._learn.learner import Learner, Rows
from kotowari._progress import Progress
from kotowari._store.arrays import Arrays, Buffers, prefixed
from kotowari._taggers.linear.edge_lessons import (
    LANES,
    LARGEST_WEIGHT,
    UNIT,
    EdgeLessons,
    add_second_lessons,
)
from kotowari._taggers.linear.examples import Example
from kotowari._taggers.linear.second_look import FACTS, SecondLook
from kotowari._taggers.vocabulary import Vocabulary

_FOLDS = 5
_EPOCHS = 4
_CAUTION = 40.0
_OPENNESS = 0.1  # so that the corpus can correct what the teacher said a million times
_MIN_RAW_MISTAKES = 3  # before a feature of raw text gets weights
_NEGLIGIBLE = 0.02
_LARGEST_TABLE = 250_000  # rows: more gain little, and miss the cache
_WRONGLY_SETTLED = 0.0014  # the share of held-out edges of each kind that pruning gets wrong
_MIN_EDGES = 10_000  # of each kind: fewer cannot show where pruning is safe
_DOUBT_LIMIT = 0.7  # see Proposals
_NEVER = 1 << 30
_SECOND_DOUBT = int(1.15 * UNIT)  # an edge that scores within this of 0 gets a second look
_SECOND_TEMPLATES = templates("""
    score, score scripts, left.known right.known both.known scripts sizes,
    left.tag right.tag both.known, left.entry right.known both.known,
    right.entry left.known both.known, both.entry, left.entry right.entry,
    score left.known right.known both.known, left.known far.tag both_far.known,
    right.known both.known far.known both_far.known next_score, wide.known both.known right.known
""")


@dataclass
class EdgeModel:
    buffers: Buffers
    settings: dict[str, Any]
    # For each example, scores from a model that has not seen it, as the lattice will meet them.
    held_out_scores: list[NDArray[np.int32]]


def train_edges(
    examples: Sequence[Example],
    vocabulary: Vocabulary,
    seed: int,
    progress: Progress,
    taught: Iterable[Doc] = (),
) -> EdgeModel:
    first, results = _first_pass(examples, seed, progress, taught)
    return _with_second_look(first, results, examples, vocabulary, seed)


def _with_second_look(
    first: Buffers,
    results: list[NDArray[np.int32]],
    examples: Sequence[Example],
    vocabulary: Vocabulary,
    seed: int,
) -> EdgeModel:
    lexicon, hidden = vocabulary.lexicon, vocabulary.hidden()
    held_out = [result[0].copy() for result in results]
    for fold in range(_FOLDS + 1):
        lessons = ClassifierLessons(FACTS, _SECOND_TEMPLATES, 2)
        for each, result in zip(examples, results, strict=True):
            if each.fold % _FOLDS != fold:
                add_second_lessons(
                    lessons, lexicon, each.text, result, _SECOND_DOUBT, hidden[each.fold]
                )
        second = lessons.learn(seed, epochs=4, caution=30, min_count=2, negligible=0.02)
        look = SecondLook(lexicon, Arrays(second), _SECOND_TEMPLATES)
        for each, own in zip(examples, held_out, strict=True):
            if each.fold % _FOLDS == fold:
                look.refine_in_place(each.text, own, _SECOND_DOUBT, hidden[each.fold])

    scores, verdicts = np.concatenate(held_out), np.concatenate([result[1] for result in results])
    cuts, joins = scores[verdicts == 1], scores[verdicts == 0]
    limits = {"join_below": -_NEVER, "cut_above": _NEVER, "doubt_limit": _NEVER}
    if min(len(cuts), len(joins)) >= _MIN_EDGES:
        limits = {
            "join_below": min(int(np.quantile(cuts, _WRONGLY_SETTLED)), -UNIT // 4),
            "cut_above": max(int(np.quantile(joins, 1 - _WRONGLY_SETTLED)), UNIT // 4),
            "doubt_limit": int(_DOUBT_LIMIT * UNIT),
        }
    buffers = {**prefixed("edge_weights", first), **prefixed("second_look", second)}
    settings = {**limits, "second_look": _SECOND_TEMPLATES, "second_doubt": _SECOND_DOUBT}
    return EdgeModel(buffers, settings, held_out)


def _first_pass(
    examples: Sequence[Example], seed: int, progress: Progress, taught: Iterable[Doc]
) -> tuple[Buffers, list[NDArray[np.int32]]]:
    """It learns first from a teacher's analyses of raw text, if any, and then from the corpus."""
    learner = Learner(_CAUTION)
    rows = Rows(learner, LANES, _MIN_RAW_MISTAKES)
    lessons = EdgeLessons(rows)
    for doc in taught:
        lessons.teach(doc.text, [token.start for token in doc])
    rows.min_count, start = 1, learner.settled(_OPENNESS)
    gold = [(each.text, [start for start, _, _ in each.words]) for each in examples]
    folds = np.array([example.fold % _FOLDS for example in examples])
    results = [np.zeros((2, 0), np.int32)] * len(examples)
    random = np.random.default_rng(seed)
    # The last round holds nothing out, and gives the model that is kept.
    for fold in progress.track(range(_FOLDS + 1), "Learning word edges"):
        learner.restart(start)
        for _ in range(_EPOCHS):
            for at in random.permutation(np.flatnonzero(folds != fold)):
                lessons.teach(*gold[at])
        weights = np.clip(learner.averaged(), -LARGEST_WEIGHT, LARGEST_WEIGHT)
        for at in np.flatnonzero(folds == fold):
            results[at] = lessons.examine(*gold[at], weights)
    return rows.pack(weights, UNIT, _NEGLIGIBLE, _LARGEST_TABLE), results

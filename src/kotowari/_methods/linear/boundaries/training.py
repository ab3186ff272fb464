"""Trains the boundary classifier and its rescorer, and finds the thresholds for pruning."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kotowari._corpus.vocabulary import Vocabulary
from kotowari._doc.doc import Doc
from kotowari._learn.classifier import templates
from kotowari._learn.classifier_examples import ClassifierExamples
from kotowari._learn.learner import FeatureIndex, Learner
from kotowari._methods.linear.augmentation import Example
from kotowari._methods.linear.boundaries.examples import (
    COLUMNS,
    LARGEST_WEIGHT,
    UNIT,
    BoundaryLearner,
    add_rescorer_examples,
)
from kotowari._methods.linear.boundaries.rescorer import ATTRIBUTES, BoundaryRescorer
from kotowari._progress import Progress
from kotowari._store.arrays import Arrays, Buffers, prefixed

_FOLDS = 5
_EPOCHS = 4
_REGULARISATION = 40.0
_MIN_VARIANCE = 0.1  # so that the corpus can correct what the raw text said a million times
_MIN_RAW_MISTAKES = 3  # before a feature of raw text gets weights
_NEGLIGIBLE = 0.02
_LARGEST_TABLE = 250_000  # rows: more gain little, and miss the cache
_PRUNING_ERROR_RATE = 0.0014  # on held-out cuts, and likewise on joins
_MIN_BOUNDARIES = 10_000  # of each kind: fewer cannot show where pruning is safe
_MARGIN_LIMIT = 0.7  # see `GeneratedWords` in _lattice/candidates.pxd
_NEVER = 1 << 30
_RESCORER_MARGIN = int(1.15 * UNIT)  # a boundary that scores within this of 0 is rescored
_RESCORER_TEMPLATES = templates("""
    score, score scripts, left.known right.known both.known scripts sizes,
    left.tag right.tag both.known, left.entry right.known both.known,
    right.entry left.known both.known, both.entry, left.entry right.entry,
    score left.known right.known both.known, left.known far.tag both_far.known,
    right.known both.known far.known both_far.known next_score, wide.known both.known right.known
""")


@dataclass
class BoundaryModel:
    buffers: Buffers
    settings: dict[str, Any]
    # For each example, scores from a model that has not seen it, as the lattice will meet them.
    held_out_scores: list[NDArray[np.int32]]


class _HeldOut(NamedTuple):
    """The boundaries of one example, scored by a classifier that has not seen it."""

    scores: NDArray[np.int32]
    labels: NDArray[np.int32]


def train_boundaries(
    examples: Sequence[Example],
    vocabulary: Vocabulary,
    seed: int,
    progress: Progress,
    distilled: Iterable[Doc] = (),
) -> BoundaryModel:
    """`distilled` are another model's analyses of raw text."""
    classifier, held_out = _train_classifier(examples, seed, progress, distilled)
    rescorer, scores = _train_rescorer(examples, held_out, vocabulary, seed)
    labels = np.concatenate([each.labels for each in held_out])
    settings = {
        **_pruning_thresholds(np.concatenate(scores), labels),
        "second_look": _RESCORER_TEMPLATES,
        "second_doubt": _RESCORER_MARGIN,
    }
    buffers = {**prefixed("edge_weights", classifier), **prefixed("second_look", rescorer)}
    return BoundaryModel(buffers, settings, held_out_scores=scores)


def _train_classifier(
    examples: Sequence[Example], seed: int, progress: Progress, distilled: Iterable[Doc]
) -> tuple[Buffers, list[_HeldOut]]:
    """It learns first from the raw text, if any, and then from the corpus."""
    learner = Learner(_REGULARISATION)
    rows = FeatureIndex(learner, COLUMNS, _MIN_RAW_MISTAKES)
    boundaries = BoundaryLearner(rows)
    for doc in distilled:
        boundaries.train(doc.text, [token.start for token in doc])
    rows.min_count = 1
    pretrained = learner.settled(_MIN_VARIANCE)
    starts = [[start for start, _, _ in each.words] for each in examples]
    folds = np.array([example.fold % _FOLDS for example in examples])
    held_out: dict[int, _HeldOut] = {}
    random = np.random.default_rng(seed)
    # The last round holds nothing out, and gives the model that is kept.
    for fold in progress.track(range(_FOLDS + 1), "Learning word boundaries"):
        learner.restart(pretrained)
        for _ in range(_EPOCHS):
            for at in random.permutation(np.flatnonzero(folds != fold)):
                boundaries.train(examples[at].text, starts[at])
        weights = np.clip(learner.averaged(), -LARGEST_WEIGHT, LARGEST_WEIGHT)
        for at in np.flatnonzero(folds == fold).tolist():
            scores, labels = boundaries.scores_and_labels(examples[at].text, starts[at], weights)
            held_out[at] = _HeldOut(scores, labels)
    buffers = rows.pack(weights, UNIT, _NEGLIGIBLE, _LARGEST_TABLE)
    return buffers, [held_out[at] for at in range(len(examples))]


def _train_rescorer(
    examples: Sequence[Example], held_out: Sequence[_HeldOut], vocabulary: Vocabulary, seed: int
) -> tuple[Buffers, list[NDArray[np.int32]]]:
    """Also returns each example's scores, after a rescorer that has not seen it."""
    lexicon = vocabulary.lexicon
    hidden = vocabulary.hidden()
    rescored = [each.scores.copy() for each in held_out]
    # Here too the last round holds nothing out.
    for fold in range(_FOLDS + 1):
        training = ClassifierExamples(ATTRIBUTES, _RESCORER_TEMPLATES, 2)
        for each, (scores, labels) in zip(examples, held_out, strict=True):
            if each.fold % _FOLDS != fold:
                add_rescorer_examples(
                    training,
                    lexicon,
                    each.text,
                    scores,
                    labels,
                    _RESCORER_MARGIN,
                    hidden[each.fold],
                )
        buffers = training.learn(seed, epochs=4, regularisation=30, min_count=2, negligible=0.02)
        rescorer = BoundaryRescorer(lexicon, Arrays(buffers), _RESCORER_TEMPLATES)
        for each, scores in zip(examples, rescored, strict=True):
            if each.fold % _FOLDS == fold:
                rescorer.rescore_text(each.text, scores, _RESCORER_MARGIN, hidden[each.fold])
    return buffers, rescored


def _pruning_thresholds(scores: NDArray[np.int32], labels: NDArray[np.int32]) -> dict[str, int]:
    cuts, joins = scores[labels == 1], scores[labels == 0]
    if min(len(cuts), len(joins)) < _MIN_BOUNDARIES:
        return {"join_below": -_NEVER, "cut_above": _NEVER, "doubt_limit": _NEVER}
    return {
        "join_below": min(int(np.quantile(cuts, _PRUNING_ERROR_RATE)), -UNIT // 4),
        "cut_above": max(int(np.quantile(joins, 1 - _PRUNING_ERROR_RATE)), UNIT // 4),
        "doubt_limit": int(_MARGIN_LIMIT * UNIT),
    }

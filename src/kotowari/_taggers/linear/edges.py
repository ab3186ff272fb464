"""Trains the first pass, which scores each edge between letters from the letters around it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from kotowari._learn.choices import Choices
from kotowari._learn.learner import Learner, Rows
from kotowari._progress import Progress
from kotowari._store.arrays import Buffers
from kotowari._taggers.linear.edge_choices import LANES, UNIT, add_edge_choices
from kotowari._taggers.linear.examples import Example

_FOLDS = 5
_EPOCHS = 4
_CAUTION = 40.0
_NEGLIGIBLE = 0.02
_WRONGLY_SETTLED = 0.0005  # the share of held-out edges of each kind that pruning gets wrong
_MIN_EDGES = 10_000  # of each kind: fewer cannot show where pruning is safe
_DOUBT_LIMIT = 0.7  # see Proposals
_NEVER = 1 << 30


@dataclass
class EdgeModel:
    buffers: Buffers
    join_below: int
    cut_above: int
    doubt_limit: int
    # For each example, scores from a model that has not seen it, as the lattice will meet them.
    held_out_scores: list[NDArray[np.int32]]


def train_edges(examples: Sequence[Example], seed: int, progress: Progress) -> EdgeModel:
    learner, choices = Learner(_CAUTION), Choices()
    rows = Rows(learner, LANES)
    by_example = [
        add_edge_choices(choices, rows, example.text, {start for start, _, _ in example.words})
        for example in examples
    ]
    sizes = [len(verdicts) for verdicts in by_example]
    verdicts = np.concatenate(by_example)
    folds = np.repeat([example.fold % _FOLDS for example in examples], sizes)
    scores = np.zeros(len(verdicts), np.int32)
    random = np.random.default_rng(seed)
    # The last round holds nothing out, and gives the model that is kept.
    for fold in progress.track(range(_FOLDS + 1), "Learning word edges"):
        learner.forget()
        questions = np.flatnonzero((folds != fold) & (verdicts >= 0))
        for _ in range(_EPOCHS):
            choices.teach(learner, random.permutation(questions))
        weights = learner.averaged()
        scores[folds == fold] = np.rint(choices.scores(weights)[::2][folds == fold] * UNIT)

    cuts, joins = scores[verdicts == 1], scores[verdicts == 0]
    join_below, cut_above, doubt_limit = -_NEVER, _NEVER, _NEVER
    if min(len(cuts), len(joins)) >= _MIN_EDGES:
        join_below = min(int(np.quantile(cuts, _WRONGLY_SETTLED)), -UNIT // 2)
        cut_above = max(int(np.quantile(joins, 1 - _WRONGLY_SETTLED)), UNIT // 2)
        doubt_limit = int(_DOUBT_LIMIT * UNIT)
    held_out = np.split(scores, np.cumsum(sizes)[:-1])
    buffers = rows.pack(weights, UNIT, _NEGLIGIBLE)
    return EdgeModel(buffers, join_below, cut_above, doubt_limit, held_out)

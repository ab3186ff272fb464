"""Trains the transition parser and its labeller."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from kotowari._corpus.job import TrainingJob
from kotowari._doc.tags import Tag
from kotowari._learn.classifier import MAX_CLASSES, UNIT, templates
from kotowari._learn.classifier_examples import ClassifierExamples
from kotowari._parsers.parser import Parser
from kotowari._parsers.transition.examples import MoveTrainer, add_label_examples
from kotowari._parsers.transition.labels import LABEL_ATTRIBUTES
from kotowari._parsers.trees import ParserExample, lifted, word_heads
from kotowari._store.arrays import Buffers, prefixed

_EPOCHS = 10
_REGULARISATION = 50.0
_BEAM = 16
_MARGIN = 2.0  # a state that trails the best by more is dropped
_MIN_UPDATES = 2  # before a feature gets weights
_NEGLIGIBLE = 0.016
_TREES_PER_STEP = 200  # of the progress bar

# w is the word, t its tag, p its coarse tag and e its ending. The structs MoveAttributes and
# LabelAttributes say which word s0, dl and the others are.
_MOVE_TEMPLATES = templates("""
    s0.w, s0.t, s0.w s0.p, s1.w, s1.t, s1.w s1.p, q0.w, q0.t, q1.w q0.p,
    s0.w s1.w, s0.t s1.t, s0.w s1.t, s0.t s1.w, s0.w s0.p s1.p, s0.p s1.w s1.p,
    s0.e s0.p s1.p, s0.p s1.e s1.p,
    s0.t q0.t, s0.w q0.t, s0.t q0.w, s0.w q0.w, s0.t q0.t q1.t, s0.w q0.p q1.p, s0.p q0.w q1.p,
    s1.t s0.t q0.t, s1.p s0.w q0.p, s1.p s0.p q0.w, s1.w s0.p q0.p, s1.p s0.p q0.p q1.p,
    s0.p q0.p q1.p q2.p, s2.t s1.t s0.t, s2.p s1.p s0.p q0.p, s2.w s1.p s0.p, s2.p s1.w s0.p,
    s1.t s0.t s0l.t, s1.t s0.t s0r.t, s1.t s0.t s1l.t, s1.t s0.t s1r.t,
    s1.p s0.p s0l.w, s1.p s0.p s1l.w, s1.p s0.p s0r.w, s1.p s0.p s1r.w,
    s1.w s0l.w, s1.w s0.p s0l.p, s1.p s0.w s0l.w, s1.w s0.w s0l.w, s1.t s0.t s0l.w,
    s1.p s0.p s0l.w s1l.w, s1.p s0.p s0l.p s0l2.w, s1.w s0l2.w s0l.p, s1.p s0.w s1l.w,
    s2.p s1.p s0.p s0l.w, s2.w s0l.w s1.p, s2.p s1.p s1l.w s0l.p, s2.p s2l.w s1.p s0l.w,
    s0.t s0l.t s0l2.t, s0.t s0r.t s0r2.t, s1.t s1l.t s1l2.t, s1.t s1r.t s1r2.t,
    s1.p s1r.p s0.p s0l.p, s1.p s1l.p s0.p s0l.p, s1.w s1r.p s0.p, s1.w s1l.w s0.p,
    s0.p s0l.w q0.t, s0.p s0l.p q0.w, s0.w s0l.w q0.p, s0.p s0r.p q0.w, s1.p s0.p s0l.p q0.p,
    s1.w s0.p s0l.p q0.w, s1.p s0.w s0l.p q0.w,
    s0.t s0.ltags, s0.t s0.rtags, s1.t s1.ltags, s1.t s1.rtags,
    s1.p s0.t s0.ltags, s1.t s0.p s1.ltags, s1.p s0.p s0.ltags s1.ltags,
    s1.t s1.rtags s0.p s0l.p, s1.w s1.rtags s0.p, s0.w s0.ltags, s0.p s0.ltags q0.t,
    s0.w s0.rights, s1.w s1.lefts s1.rights, s1.p s0.p s0.rtags s0.ltags,
    s1.t s0.t distance, s1.w s0.p distance, s1.p s0.w distance, s1.p s0.p s0l.w distance,
    s1.p s0.p s0l.p marks, s0.t q0.t gap, s1.p s0.p q0.w rest, s2.p s1.p s0l.p rest,
    s1.t s1+.t s0-.t s0.t, s1-.t s1.t s0.t s0+.t, s1.p s0.t s0start.w, s0.p s0end.t q0.t q1.p
""")
_LABEL_TEMPLATES = templates("""
    d.w side, d.t side, d.t h.t side, d.w h.p side, d.p h.w side, d.w h.w, d.e d.p h.p side,
    d.p h.p distance, d.p h.p dl.w side, d.t h.t dl.t side, d.p dl.p dl2.w h.p, h.w dl.w d.p,
    d.w dl.w, d.p h.p di.w, d.p h.p dr.w side, d.t d.ltags h.p side, d.p d.rtags h.p side,
    d.p d.labels h.p side, d.p h.t h.labels side, d.p h.t h.ltags side, d.p h.p h.rtags side,
    d.p h.p before.label side, d.p h.t after.w side, d.p h.p after.t distance,
    d.p h.p before.w side, d.p h.p g.p h.label side, d.t d-.t d+.t side, d.p h.p d-.w,
    d.p h.p d+.w, d.p h.p hl.w side, d.w h.t h.ltags, d.p h.e h.p side, d.p h.w after.p side
""")


def train_parser(
    examples: Sequence[ParserExample], tags: Sequence[Tag], job: TrainingJob
) -> tuple[dict[str, Any], Buffers]:
    """Moves are learned from trees whose crossing arcs are lifted, and labels from true ones."""
    counts = Counter(
        word.relation or "dep" for _, gold in examples for word in gold.words if word.head != -1
    )
    relations = [relation for relation, _ in counts.most_common(MAX_CLASSES)] or ["dep"]
    label_ids = {relation: at for at, relation in enumerate(relations)}
    reader = Parser(tags, ())
    moves = MoveTrainer(_MOVE_TEMPLATES, _REGULARISATION, _MIN_UPDATES, _BEAM, _MARGIN)
    labels = ClassifierExamples(LABEL_ATTRIBUTES, _LABEL_TEMPLATES, len(relations))
    for doc, gold in examples:
        heads = word_heads(gold) or []
        moves.add(reader, doc, lifted(heads))
        gold_labels = [label_ids.get(word.relation or "dep", 0) for word in gold.words]
        add_label_examples(labels, reader, doc, heads, gold_labels)
    random = np.random.default_rng(job.seed)
    for epoch in range(1, _EPOCHS + 1):
        order = random.permutation(len(examples))
        steps = np.array_split(order, len(order) // _TREES_PER_STEP + 1)
        for trees in job.progress.track(steps, f"Parser, epoch {epoch} of {_EPOCHS}"):
            moves.train(trees)
    job.progress.begin("Learning relations")
    settings = {"moves": _MOVE_TEMPLATES, "labels": _LABEL_TEMPLATES, "relations": relations}
    return {**settings, "beam": _BEAM, "margin": _MARGIN}, {
        **prefixed("moves", moves.features.pack(moves.learner.averaged(), UNIT, _NEGLIGIBLE)),
        **prefixed(
            "labels",
            labels.learn(job.seed, epochs=5, regularisation=30, min_count=3, negligible=0.08),
        ),
    }

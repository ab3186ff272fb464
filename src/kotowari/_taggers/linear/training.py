"""Trains the linear model and compiles its features into costs."""

import numpy as np
from numpy.typing import NDArray

from kotowari._lattice.candidates import Proposer
from kotowari._learn.learner import Learner, Rows
from kotowari._store.arrays import Arrays, prefixed
from kotowari._taggers.glossary_training import train_glossary
from kotowari._taggers.job import Trained, TrainingJob
from kotowari._taggers.linear.edges import train_edges
from kotowari._taggers.linear.examples import make_examples
from kotowari._taggers.linear.pair_features import PairFeatures
from kotowari._taggers.linear.trainer import BUCKETS, LatticeTrainer
from kotowari._taggers.linear.word_features import WordFeatures
from kotowari._taggers.unknown_tags import unknown_tags
from kotowari._taggers.vocabulary import Vocabulary

OPTIONS = {"epochs": 8}
_CAUTION = 24.0
_SCALE = 256  # cost for a score of -1: finer steps change no result and compress worse
_MIN_SIDE_COUNT = 20
_NEGLIGIBLE = 0.02
_LESSONS_PER_STEP = 500


def train(job: TrainingJob) -> Trained:
    """With a dev corpus, the epoch that scores best on it is kept."""
    model = _Model(job)
    random = np.random.default_rng(job.seed)
    epochs = job.options["epochs"]
    best: tuple[float, Trained] | None = None
    for epoch in range(1, epochs + 1):
        order = random.permutation(model.lessons)
        steps = np.array_split(order, model.lessons // _LESSONS_PER_STEP + 1)
        for lessons in job.progress.track(steps, f"Epoch {epoch} of {epochs}"):
            model.trainer.teach(lessons)
        if job.judge:
            trained = model.compile()
            score = job.judge(trained)
            if best is None or score >= best[0]:
                best = score, trained
    return best[1] if best else model.compile()


def _costs(scores: NDArray[np.float32]) -> NDArray[np.int16]:
    return np.clip(np.rint(scores * -_SCALE), -32767, 32767).astype(np.int16)


class _Model:
    def __init__(self, job: TrainingJob) -> None:
        job.progress.begin("Building the lexicon")
        vocabulary = Vocabulary(job.corpus, job.dictionary)
        self._tags = tags = vocabulary.tags
        shapes = unknown_tags(vocabulary)
        examples = make_examples(vocabulary, job.seed)
        self._edges = train_edges(examples, job.seed, job.progress)

        job.progress.begin("Listing features")
        group_ids = {group: at for at, group in enumerate(dict.fromkeys(t.group for t in tags))}
        groups = np.array([group_ids[tag.group] for tag in tags], np.uint16)
        open_tags = sorted(set(shapes["tags"]))
        lanes = np.zeros(len(tags), np.uint16)
        lanes[open_tags] = range(len(open_tags))
        self._learner = learner = Learner(_CAUTION)
        self._words = WordFeatures(vocabulary, groups, learner)
        self._pairs = PairFeatures(vocabulary, open_tags, learner)
        self._sides = Rows(learner, len(group_ids), _MIN_SIDE_COUNT)
        self._unknowns = Rows(learner, len(open_tags))
        self._sizes = {"groups": len(group_ids), "unknown_lanes": len(open_tags)}
        proposer = Proposer(vocabulary.lexicon, Arrays(shapes))
        self.trainer = LatticeTrainer(
            learner,
            proposer,
            self._edges,
            self._words,
            self._pairs,
            groups,
            lanes,
            self._sides,
            self._unknowns,
        )
        self.lessons = len(examples)
        for at in job.progress.track(range(self.lessons), "Building lattices"):
            self.trainer.add(examples[at], self._edges.held_out_scores[at])

        job.progress.begin("Learning readings")
        self._fixed = {
            **prefixed("lexicon", vocabulary.buffers),
            **prefixed("glossary", train_glossary(vocabulary, job.seed)),
            **prefixed("linear.unknown_tags", shapes),
            **prefixed("linear.edge_weights", self._edges.buffers),
            "linear.groups": groups,
            "linear.unknown_lanes": lanes,
            "linear.unknown_contexts": self._pairs.unknown_contexts,
            "linear.entry_contexts": self._pairs.entry_contexts,
            "linear.entry_kinds": self._words.kinds,
        }

    def compile(self) -> Trained:
        weights = self._learner.averaged()
        first_edge = self.trainer.first_edge_feature
        learned = {
            "pair_costs": _costs(self._pairs.scores(weights)),
            "entry_costs": _costs(self._words.scores(weights)),
            "edge_costs": _costs(weights[first_edge : first_edge + BUCKETS]),
            **prefixed("side_costs", self._sides.pack(weights, -_SCALE, _NEGLIGIBLE)),
            **prefixed("unknown_costs", self._unknowns.pack(weights, -_SCALE, _NEGLIGIBLE)),
        }
        settings = {
            **self._sizes,
            "contexts": self._pairs.count,
            "scale": _SCALE,
            "join_below": self._edges.join_below,
            "cut_above": self._edges.cut_above,
            "doubt_limit": self._edges.doubt_limit,
            "stretch_cost": int(_costs(weights[self.trainer.stretch_feature])),
        }
        return Trained(self._tags, settings, {**self._fixed, **prefixed("linear", learned)})

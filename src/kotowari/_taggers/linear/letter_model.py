"""The linear model over letters, while it is being trained."""

import numpy as np

from kotowari._lattice.candidates import Proposer
from kotowari._learn.learner import Learner, Rows
from kotowari._progress import Progress
from kotowari._store.arrays import Arrays, prefixed
from kotowari._taggers.glossary_training import train_glossary
from kotowari._taggers.job import Trained, TrainingJob
from kotowari._taggers.linear.costs import SCALE, costs_of
from kotowari._taggers.linear.edges import EdgeModel
from kotowari._taggers.linear.entry_features import EntryFeatures
from kotowari._taggers.linear.examples import make_examples
from kotowari._taggers.linear.letter_lessons import BUCKETS, LetterLessons
from kotowari._taggers.linear.pair_features import LETTER_TEMPLATES, PairFeatures
from kotowari._taggers.linear.paths import PathLearner
from kotowari._taggers.unknown_tags import unknown_tags
from kotowari._taggers.vocabulary import Vocabulary

_CAUTION = 24.0
_MIN_SIDE_COUNT = 20
_NEGLIGIBLE = 0.02


class LetterCorpus:
    """What every model over letters learns from, and the arrays that all of them share."""

    def __init__(self, job: TrainingJob) -> None:
        job.progress.begin("Building the lexicon")
        self.vocabulary = vocabulary = Vocabulary(job.corpus, job.dictionary)
        self.shapes = unknown_tags(vocabulary)
        self.proposer = Proposer(vocabulary.lexicon, Arrays(self.shapes))
        self.examples = make_examples(vocabulary, job.seed)
        job.progress.begin("Learning readings")
        self.buffers = {
            **prefixed("lexicon", vocabulary.buffers),
            **prefixed("glossary", train_glossary(vocabulary, job.seed)),
            **prefixed("linear.unknown_tags", self.shapes),
        }


class LetterModel:
    def __init__(self, corpus: LetterCorpus, edges: EdgeModel, progress: Progress) -> None:
        progress.begin("Listing features")
        vocabulary, examples, self._edges = corpus.vocabulary, corpus.examples, edges
        self._tags = tags = vocabulary.tags
        group_ids = {group: at for at, group in enumerate(dict.fromkeys(t.group for t in tags))}
        groups = np.array([group_ids[tag.group] for tag in tags], np.uint16)
        open_tags = sorted(set(corpus.shapes["tags"]))
        lanes = np.zeros(len(tags), np.uint16)
        lanes[open_tags] = range(len(open_tags))
        self._learner = learner = Learner(_CAUTION)
        self._words = EntryFeatures(vocabulary, groups, learner)
        self._pairs = PairFeatures(vocabulary, open_tags, learner, LETTER_TEMPLATES)
        self._sides = Rows(learner, len(group_ids), _MIN_SIDE_COUNT)
        self._unknowns = Rows(learner, len(open_tags))
        self._sizes = {"groups": len(group_ids), "unknown_lanes": len(open_tags)}
        self.paths = PathLearner(learner, self._pairs)
        self._lessons = LetterLessons(
            self.paths,
            corpus.proposer,
            self._edges,
            self._words,
            groups,
            lanes,
            self._sides,
            self._unknowns,
        )
        for at in progress.track(range(len(examples)), "Building lattices"):
            self._lessons.add(examples[at], self._edges.held_out_scores[at])

        self._fixed = {
            **corpus.buffers,
            **prefixed("linear", self._edges.buffers),
            "linear.groups": groups,
            "linear.unknown_lanes": lanes,
            "linear.unknown_contexts": self._pairs.unknown_contexts,
            "linear.entry_contexts": self._pairs.entry_contexts,
            "linear.entry_kinds": self._words.kinds,
        }

    def compile(self) -> Trained:
        weights = self._learner.averaged()
        first_edge = self._lessons.first_edge_feature
        learned = {
            "pair_costs": costs_of(self._pairs.scores(weights)),
            "entry_costs": costs_of(self._words.scores(weights)),
            "edge_costs": costs_of(weights[first_edge : first_edge + BUCKETS]),
            **prefixed("side_costs", self._sides.pack(weights, -SCALE, _NEGLIGIBLE)),
            **prefixed("unknown_costs", self._unknowns.pack(weights, -SCALE, _NEGLIGIBLE)),
        }
        settings = {
            **self._sizes,
            "contexts": self._pairs.count,
            "scale": SCALE,
            **self._edges.settings,
            "stretch_cost": int(costs_of(weights[self._lessons.stretch_feature])),
        }
        return Trained(self._tags, settings, {**self._fixed, **prefixed("linear", learned)})

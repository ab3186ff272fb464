"""The linear model over words, while it is being trained."""

import numpy as np

from kotowari._lattice.candidates import Proposer
from kotowari._learn.learner import Learner, Rows
from kotowari._store.arrays import Arrays, prefixed
from kotowari._taggers.job import Trained, TrainingJob
from kotowari._taggers.linear.costs import SCALE, costs_of
from kotowari._taggers.linear.pair_features import WORD_TEMPLATES, PairFeatures
from kotowari._taggers.linear.paths import PathLearner
from kotowari._taggers.linear.word_lessons import add_word_lessons
from kotowari._taggers.unknown_tags import unknown_tags
from kotowari._taggers.vocabulary import FOLDS, Vocabulary
from kotowari._taggers.words.training import word_buffers

_CAUTION = 30.0
_COUNT_STEPS = (1, 2, 4, 8, 16, 64, 256, 1024, 4096)
_MIN_ROW_COUNT = 3
# Leaving out smaller weights makes the tables a third of the size, and costs nothing on dev.
_NEGLIGIBLE_ROW = 0.05
_NEGLIGIBLE_LONE = 0.03


class WordModel:
    def __init__(self, job: TrainingJob) -> None:
        job.progress.begin("Building the lexicon")
        vocabulary = Vocabulary(job.corpus, job.dictionary, prunes=False)
        self._tags = tags = vocabulary.tags
        shapes = unknown_tags(vocabulary)
        listed = vocabulary.listed()
        steps = np.digitize(vocabulary.counts_elsewhere(), _COUNT_STEPS)
        standings = (2 * steps + listed).astype(np.uint8)
        # A one-field tag has no coarser level, so all such tags share one idle lane.
        coarse = [(0, *tag.fields[:-1][:1]) for tag in tags]
        fine = [(1, tag.name) for tag in tags]
        lanes = {value: at for at, value in enumerate(dict.fromkeys([*coarse, *fine]))}
        coarse_lanes, fine_lanes = (
            np.array([lanes[v] for v in each], np.uint16) for each in (coarse, fine)
        )

        self._learner = learner = Learner(_CAUTION)
        open_tags = sorted(set(shapes["tags"]))
        self._pairs = PairFeatures(vocabulary, open_tags, learner, WORD_TEMPLATES)
        self._rows, self._lone = Rows(learner, len(lanes), _MIN_ROW_COUNT), Rows(learner, 1)
        self._lanes = len(lanes)
        self.paths = PathLearner(learner, self._pairs)
        add_word_lessons(
            self.paths,
            Proposer(vocabulary.lexicon, Arrays(shapes)),
            self._rows,
            self._lone,
            standings,
            coarse_lanes,
            fine_lanes,
            job.progress.track(vocabulary.tagged_sentences(), "Building lattices"),
        )
        self._fixed = {
            **word_buffers(vocabulary, job),
            **prefixed("linear.unknown_tags", shapes),
            "linear.standings": standings[FOLDS],
            "linear.coarse_lanes": coarse_lanes,
            "linear.fine_lanes": fine_lanes,
            "linear.unknown_contexts": self._pairs.unknown_contexts,
            "linear.entry_contexts": self._pairs.entry_contexts,
        }

    def compile(self) -> Trained:
        weights = self._learner.averaged()
        learned = {
            "pair_costs": costs_of(self._pairs.scores(weights)),
            **prefixed("row_costs", self._rows.pack(weights, -SCALE, _NEGLIGIBLE_ROW)),
            **prefixed("lone_costs", self._lone.pack(weights, -SCALE, _NEGLIGIBLE_LONE)),
        }
        settings = {
            "units": "words",
            "contexts": self._pairs.count,
            "lanes": self._lanes,
            "scale": SCALE,
        }
        return Trained(self._tags, settings, {**self._fixed, **prefixed("linear", learned)})

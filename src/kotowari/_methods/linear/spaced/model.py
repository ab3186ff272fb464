"""The spaced tagger's model, while it is being trained."""

import numpy as np

from kotowari._corpus.job import Trained, TrainingJob
from kotowari._corpus.unknown_tags import unknown_tags
from kotowari._corpus.vocabulary import FOLDS, Vocabulary
from kotowari._corpus.word_tagger_training import word_buffers
from kotowari._lattice.candidates import CandidateGenerator
from kotowari._learn.learner import FeatureIndex, Learner
from kotowari._methods.linear.connection_features import ConnectionFeatures
from kotowari._methods.linear.costs import SCALE, costs_of
from kotowari._methods.linear.path_learner import PathLearner
from kotowari._methods.linear.spaced.examples import add_spaced_examples
from kotowari._store.arrays import Arrays, prefixed

_REGULARISATION = 30.0
_COUNT_STEPS = (1, 2, 4, 8, 16, 64, 256, 1024, 4096)
_MIN_DENSE_COUNT = 3
# Leaving out smaller weights makes the tables a third of the size, and costs nothing on dev.
_NEGLIGIBLE_DENSE = 0.05
_NEGLIGIBLE_SPARSE = 0.03
_CONNECTION_TEMPLATES = (
    ("pos", "pos"),
    ("name", "name"),
    ("tag", "tag"),
    ("unknown", "unknown"),
    ("word", "name"),
    ("name", "word"),
    ("lemma", "tag"),
    ("tag", "lemma"),
    ("word", "word"),
)


class SpacedModel:
    def __init__(self, job: TrainingJob) -> None:
        job.progress.begin("Building the lexicon")
        vocabulary = Vocabulary(job.corpus, job.dictionary, prunes=False)
        self._tags = tags = vocabulary.tags
        tags_by_shape = unknown_tags(vocabulary)
        steps = np.digitize(vocabulary.counts_elsewhere(), _COUNT_STEPS)
        frequency_buckets = (2 * steps + vocabulary.listed()).astype(np.uint8)
        # A one-field tag has no coarser level, so all such tags have the same idle column.
        coarse = [("coarse", tag.fields[0] if len(tag.fields) > 1 else None) for tag in tags]
        fine = [("fine", tag.name) for tag in tags]
        columns = {value: at for at, value in enumerate(dict.fromkeys([*coarse, *fine]))}
        coarse_columns = np.array([columns[value] for value in coarse], np.uint16)
        fine_columns = np.array([columns[value] for value in fine], np.uint16)
        self._column_count = len(columns)

        self._learner = learner = Learner(_REGULARISATION)
        open_tags = sorted(set(tags_by_shape["tags"]))
        self._connections = ConnectionFeatures(
            vocabulary, open_tags, learner, _CONNECTION_TEMPLATES
        )
        self._dense = FeatureIndex(learner, len(columns), _MIN_DENSE_COUNT)
        self._sparse = FeatureIndex(learner, 1)
        self.paths = PathLearner(learner, self._connections)
        add_spaced_examples(
            paths=self.paths,
            generator=CandidateGenerator(vocabulary.lexicon, Arrays(tags_by_shape)),
            dense=self._dense,
            sparse=self._sparse,
            frequency_buckets=frequency_buckets,
            coarse_columns=coarse_columns,
            fine_columns=fine_columns,
            sentences=job.progress.track(vocabulary.tagged_sentences(), "Building lattices"),
        )
        self._fixed_buffers = {
            **word_buffers(vocabulary, job),
            **prefixed("linear.unknown_tags", tags_by_shape),
            "linear.standings": frequency_buckets[FOLDS],
            "linear.coarse_lanes": coarse_columns,
            "linear.fine_lanes": fine_columns,
            "linear.unknown_contexts": self._connections.unknown_ids,
            "linear.entry_contexts": self._connections.entry_ids,
        }

    def compile(self) -> Trained:
        """Turn the weights into connection costs, and the terms of word costs."""
        weights = self._learner.averaged()
        learned = {
            "pair_costs": costs_of(self._connections.scores(weights)),
            **prefixed("row_costs", self._dense.pack(weights, -SCALE, _NEGLIGIBLE_DENSE)),
            **prefixed("lone_costs", self._sparse.pack(weights, -SCALE, _NEGLIGIBLE_SPARSE)),
        }
        settings = {
            "units": "words",
            "contexts": self._connections.id_count,
            "lanes": self._column_count,
            "scale": SCALE,
        }
        return Trained(self._tags, settings, {**self._fixed_buffers, **prefixed("linear", learned)})

"""The lattice tagger's model, while it is being trained."""

import numpy as np

from kotowari._corpus.job import Trained
from kotowari._learn.learner import FeatureIndex, Learner
from kotowari._methods.linear.boundaries.training import BoundaryModel
from kotowari._methods.linear.connection_features import ConnectionFeatures
from kotowari._methods.linear.costs import SCALE, costs_of
from kotowari._methods.linear.lattice.entry_features import EntryFeatures
from kotowari._methods.linear.lattice.examples import BUCKETS, LatticeExamples
from kotowari._methods.linear.path_learner import PathLearner
from kotowari._methods.linear.unspaced_corpus import UnspacedCorpus
from kotowari._progress import Progress
from kotowari._store.arrays import prefixed

_REGULARISATION = 24.0
_MIN_SIDE_COUNT = 20
_NEGLIGIBLE = 0.02
_CONNECTION_TEMPLATES = (
    ("group", "group"),
    ("form", "group"),
    ("tag", "tag"),
    ("unknown", "unknown"),
    ("word", "group"),
    ("word", "conjugation"),
    ("group", "word"),
    ("form", "word"),
    ("lemma", "lemma"),
    ("word", "word"),
)


class LatticeModel:
    def __init__(
        self, corpus: UnspacedCorpus, boundaries: BoundaryModel, progress: Progress
    ) -> None:
        progress.begin("Listing features")
        vocabulary = corpus.vocabulary
        self._tags = tags = vocabulary.tags
        group_ids = {group: at for at, group in enumerate(dict.fromkeys(t.group for t in tags))}
        groups = np.array([group_ids[tag.group] for tag in tags], np.uint16)
        open_tags = sorted(set(corpus.unknown_tags["tags"]))
        # The forms of one conjugation share a column, as their endings tell them apart.
        columns = list(dict.fromkeys(tags[tag].fields[:3] for tag in open_tags))
        unknown_columns = np.zeros(len(tags), np.uint16)
        unknown_columns[open_tags] = [columns.index(tags[tag].fields[:3]) for tag in open_tags]

        self._learner = learner = Learner(_REGULARISATION)
        self._entries = EntryFeatures(vocabulary, groups, learner)
        self._connections = ConnectionFeatures(
            vocabulary, open_tags, learner, _CONNECTION_TEMPLATES
        )
        self._side_features = FeatureIndex(learner, len(group_ids), _MIN_SIDE_COUNT)
        self._unknown_features = FeatureIndex(learner, len(columns))
        self.paths = PathLearner(learner, self._connections)
        self._examples = LatticeExamples(
            paths=self.paths,
            generator=corpus.generator,
            boundaries=boundaries,
            entries=self._entries,
            groups=groups,
            unknown_columns=unknown_columns,
            side_features=self._side_features,
            unknown_features=self._unknown_features,
        )
        for at in progress.track(range(len(corpus.examples)), "Building lattices"):
            self._examples.add(corpus.examples[at], boundaries.held_out_scores[at])

        self._fixed_settings = {
            "groups": len(group_ids),
            "unknown_lanes": len(columns),
            "contexts": self._connections.id_count,
            "scale": SCALE,
            **boundaries.settings,
        }
        self._fixed_buffers = {
            **corpus.buffers,
            **prefixed("linear", boundaries.buffers),
            "linear.groups": groups,
            "linear.unknown_lanes": unknown_columns,
            "linear.unknown_contexts": self._connections.unknown_ids,
            "linear.entry_contexts": self._connections.entry_ids,
            "linear.entry_kinds": self._entries.kinds,
        }

    def compile(self) -> Trained:
        """Sum the weights into word costs and connection costs."""
        weights = self._learner.averaged()
        connection_costs = costs_of(self._connections.scores(weights))
        word_costs = costs_of(self._entries.scores(weights))
        first = self._examples.first_boundary_feature
        learned = {
            "pair_costs": connection_costs,
            "entry_costs": word_costs,
            "edge_costs": costs_of(weights[first : first + BUCKETS]),
            **prefixed("side_costs", self._side_features.pack(weights, -SCALE, _NEGLIGIBLE)),
            **prefixed("unknown_costs", self._unknown_features.pack(weights, -SCALE, _NEGLIGIBLE)),
        }
        lengthening_cost = int(costs_of(weights[self._examples.lengthening_feature]))
        settings = {**self._fixed_settings, "stretch_cost": lengthening_cost}
        return Trained(self._tags, settings, {**self._fixed_buffers, **prefixed("linear", learned)})

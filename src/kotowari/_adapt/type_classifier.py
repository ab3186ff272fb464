"""P(kind of noun | a spelling and all its contexts), by maximum entropy.

The models of `_unknown` tag occurrences, and then let them vote. This one tags the word type, so it
can learn that する after half of the uses outweighs its absence after the rest.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from kotowari._adapt.gazetteer import Gazetteer
from kotowari._adapt.listed import Listings
from kotowari._adapt.type_features import Features, list_features, text_features
from kotowari._components import Components
from kotowari._learn.maxent import Floats
from kotowari._store.arrays import Buffers, prefixed
from kotowari._unknown.local import LocalModel
from kotowari._unknown.stream import Indices, Occurrences, TokenStream

SECTION = "unknown.types"
SAMPLED_OCCURRENCES = 50  # of one word


@dataclass
class TypeClassifier:
    labels: Indices  # by class: its place among the open tags
    table: LocalModel  # for its keys and weights
    gazetteer: Gazetteer

    def probabilities(
        self, components: Components, stream: TokenStream, found: Occurrences, listings: Listings
    ) -> Floats:
        """By word and class."""
        in_text = text_features(components, stream, found.thinned(SAMPLED_OCCURRENCES))
        in_list = list_features(found.spellings, listings, self.gazetteer)
        values = Features.joined([in_text, in_list]).matrix(len(found.spellings), self.table.keys)
        return np.asarray(special.softmax(values @ self.table.weights.toarray(), axis=1))

    def pack(self) -> Buffers:
        own = {"labels": self.labels.astype(np.uint16), "gazetteer": self.gazetteer}
        return prefixed(SECTION, {**own, **self.table.pack()})

    @staticmethod
    def unpack(components: Components) -> "TypeClassifier":
        arrays = components.file.arrays.section(SECTION)
        labels = np.array(arrays.get("labels", "H", below=len(components.unknown.open_tags)))
        arrays.require(0 < len(labels) == len(set(labels)), "labels")
        table = LocalModel.unpack(arrays, len(labels))
        return TypeClassifier(
            labels.astype(np.int64), table, np.array(arrays.get("gazetteer", "I"))
        )

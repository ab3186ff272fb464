"""Examples whose features come from templates over attributes, to train a Classifier."""

from kotowari._learn.classifier cimport MAX_TEMPLATES, SCORE_UNIT

import numpy as np

from kotowari._learn.classifier import weight_columns
from kotowari._learn.learner import FeatureIndex, Learner


cdef class ClassifierExamples(Examples):
    def __init__(self, names, templates, classes):
        super().__init__(classes)
        self.templates = Templates(names, templates)

    cdef int add(self, const uint64_t* attributes, uint32_t answer) except -1 nogil:
        cdef uint64_t keys[MAX_TEMPLATES]
        self.templates.keys(attributes, keys)
        return self.add_keys(keys, self.templates.count, answer)

    def as_arrays(self):
        """The keys and the answer of each example, and where each ranking group ends."""
        keys = np.frombuffer((<char*>self.keys.data())[:self.keys.size() * sizeof(uint64_t)], "Q")
        ends = self.group_ends if self.group_ends.size() else range(1, len(self) + 1)
        return keys.reshape(len(self), -1), np.array(self.answers), np.array(ends)

    def learn(self, seed, epochs, regularisation, min_count, negligible, runs=1):
        """The arrays of a Classifier. A feature gets weights once `min_count` examples have it."""
        index = FeatureIndex(Learner(regularisation), weight_columns(self.classes), min_count)
        weights = self.fit(index, seed, epochs, runs, classifies=True)
        return index.pack(weights, SCORE_UNIT, negligible)

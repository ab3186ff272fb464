"""The training loops of the boundary classifier and of its rescorer."""

cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._learn.classifier cimport MAX_ATTRIBUTES
from kotowari._learn.classifier_examples cimport ClassifierExamples
from kotowari._learn.learner cimport FeatureIndex, Learner
from kotowari._lexicon.lexicon cimport Lexicon
from kotowari._methods.linear.boundaries.features cimport (
    BOUNDARY_COLUMNS, BOUNDARY_KEYS, BOUNDARY_REACH, BOUNDARY_UNIT, boundary_keys,
)
from kotowari._methods.linear.boundaries.rescorer cimport boundary_attributes, is_within_margin
from kotowari._text.characters cimport NEWLINE
from kotowari._text.folding cimport FREE, Folded, Letter, source_of

import numpy as np

COLUMNS = BOUNDARY_COLUMNS
UNIT = BOUNDARY_UNIT
LARGEST_WEIGHT = 32767 // BOUNDARY_KEYS / BOUNDARY_UNIT  # so that a letter's rows add up in 16 bits

cdef enum:
    NO_LABEL = -1


@cython.final
cdef class BoundaryLearner:
    """A feature gets weights only when it takes part in a mistake, as raw text has very many."""

    cdef Learner learner
    cdef FeatureIndex rows
    cdef Folded text
    cdef vector[uint64_t] keys  # by letter, from the one before the first
    cdef vector[int32_t] offsets  # of each key's row; negative if it has none yet
    cdef vector[uint8_t] is_start  # by character

    def __init__(self, FeatureIndex rows not None):
        self.rows = rows
        self.learner = rows.learner
        self.text = Folded()

    def train(self, str text, starts):
        """`starts` are the offsets at which the words of `text` begin."""
        cdef int32_t boundary, label, sign
        self._read(text, starts)
        for boundary in range(1, self.text.length):
            label = self._label(boundary)
            if label == NO_LABEL:
                continue
            sign = 2 * label - 1
            if sign * self._score(boundary, self.learner.weights.data()) < 1:
                self._add_features(boundary, sign)
            self.learner.update(1)

    def scores_and_labels(self, str text, starts, const float[::1] weights):
        """Both by boundary. A label is 1 for a cut, 0 for a join, and -1 if there is no choice."""
        cdef int32_t boundary
        self._read(text, starts)
        scores = np.zeros(self.text.length + 1, np.int32)
        labels = np.zeros_like(scores)
        cdef int32_t[::1] score_at = scores
        cdef int32_t[::1] label_at = labels
        for boundary in range(self.text.length + 1):
            score_at[boundary] = round(self._score(boundary, &weights[0]) * <int>BOUNDARY_UNIT)
            label_at[boundary] = self._label(boundary)
        return scores, labels

    cdef int _read(self, str text, starts) except -1:
        cdef size_t at
        self.text.read(source_of(text))
        self.is_start.assign(<size_t>len(text) + 1, 0)
        for at in starts:
            self.is_start[min(at, self.is_start.size() - 1)] = True
        self.keys.resize((self.text.length + 2) * BOUNDARY_KEYS)
        self.offsets.resize(self.keys.size())
        for at in range(<size_t>self.text.length + 2):
            boundary_keys(self.text.letters + at - 1, &self.keys[at * BOUNDARY_KEYS])
        for at in range(self.keys.size()):
            self.rows.offsets.prefetch(self.keys[at])
        for at in range(self.keys.size()):
            self.offsets[at] = self.rows.find(self.keys[at])
        return 0

    cdef int _label(self, int32_t boundary) noexcept:
        cdef const Letter* after = self.text.letters + boundary
        if after.boundary != FREE or min((after - 1).script, after.script) <= NEWLINE:
            return NO_LABEL
        return self.is_start[after.start_char]

    cdef inline int32_t _first_letter(self, int32_t boundary) noexcept:
        """Of those whose rows have a column for `boundary`."""
        return max(-1, boundary + BOUNDARY_REACH + 1 - BOUNDARY_COLUMNS)

    cdef inline int32_t _stop_letter(self, int32_t boundary) noexcept:
        return min(self.text.length, boundary + BOUNDARY_REACH) + 1

    cdef float _score(self, int32_t boundary, const float* weights) noexcept:
        cdef float score = 0
        cdef int32_t at, k, column
        for at in range(self._first_letter(boundary), self._stop_letter(boundary)):
            column = boundary - at + BOUNDARY_REACH
            for k in range((at + 1) * BOUNDARY_KEYS, (at + 2) * BOUNDARY_KEYS):
                if self.offsets[k] >= 0:
                    score += weights[self.offsets[k] + column]
        return score

    cdef int _add_features(self, int32_t boundary, int32_t sign) except -1:
        cdef int32_t at, k, column
        cdef uint32_t feature
        for at in range(self._first_letter(boundary), self._stop_letter(boundary)):
            column = boundary - at + BOUNDARY_REACH
            for k in range((at + 1) * BOUNDARY_KEYS, (at + 2) * BOUNDARY_KEYS):
                if self.offsets[k] < 0:
                    self.offsets[k] = self.rows.meet(self.keys[k])
                if self.offsets[k] >= 0:
                    feature = self.offsets[k] + column
                    self.learner.add(&feature, 1, sign)
        return 0


def add_rescorer_examples(ClassifierExamples examples, Lexicon lexicon, str text, first_scores,
                          const int32_t[::1] labels, int32_t margin, const uint8_t[::1] hidden):
    """`first_scores` and `labels` are from `BoundaryLearner.scores_and_labels`."""
    cdef uint64_t attributes[MAX_ATTRIBUTES]
    cdef Folded folded = Folded()
    cdef int32_t[::1] scores = first_scores.copy()
    cdef int32_t at
    folded.read(source_of(text))
    for at in range(1, folded.length):
        if is_within_margin(folded.letters, &scores[0], at, margin):
            boundary_attributes(lexicon, &hidden[0], folded.letters, &scores[0], at, attributes)
            examples.add(attributes, labels[at])
            # As if the rescorer had moved it halfway to the truth.
            scores[at] = (scores[at] + (2 * labels[at] - 1) * <int>BOUNDARY_UNIT) // 2

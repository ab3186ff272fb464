"""Learns the first pass, from yes-or-no questions: does a word begin at this letter?"""

cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._learn.classifier cimport MAX_FACTS
from kotowari._learn.classifier_lessons cimport ClassifierLessons
from kotowari._learn.learner cimport Learner, Rows
from kotowari._lexicon.lexicon cimport Lexicon
from kotowari._taggers.linear.features cimport (
    EDGE_KEYS, EDGE_LANES, EDGE_REACH, EDGE_UNIT, edge_keys,
)
from kotowari._taggers.linear.second_look cimport edge_facts, is_in_doubt
from kotowari._text.characters cimport NEWLINE
from kotowari._text.folding cimport FREE, Folded, source_of

import numpy as np

LANES = EDGE_LANES
UNIT = EDGE_UNIT
LARGEST_WEIGHT = 32767 // EDGE_KEYS / EDGE_UNIT  # so that a letter's rows add up in 16 bits


@cython.final
cdef class EdgeLessons:
    """A feature gets weights only when it takes part in a mistake, as raw text has very many."""

    cdef Learner learner
    cdef Rows rows
    cdef Folded text
    cdef vector[uint64_t] keys  # by letter, from the one before the first
    cdef vector[int32_t] offsets
    cdef vector[uint8_t] is_start  # by character

    def __init__(self, Rows rows not None):
        self.rows, self.learner, self.text = rows, rows.learner, Folded()

    cdef int _read(self, str text, starts) except -1:
        cdef size_t at
        self.text.read(source_of(text))
        self.is_start.assign(<size_t>len(text) + 1, 0)
        for at in starts:
            self.is_start[min(at, self.is_start.size() - 1)] = True
        self.keys.resize((self.text.length + 2) * EDGE_KEYS)
        self.offsets.resize(self.keys.size())
        for at in range(<size_t>self.text.length + 2):
            edge_keys(self.text.letters + at - 1, &self.keys[at * EDGE_KEYS])
        for at in range(self.keys.size()):
            self.rows.offsets.prefetch(self.keys[at])
        for at in range(self.keys.size()):
            self.offsets[at] = self.rows.find(self.keys[at])
        return 0

    cdef int _verdict(self, int32_t edge) noexcept:
        """1 for yes, 0 for no, and -1 for an edge that is not in doubt."""
        if self.text.letters[edge].edge != FREE \
                or min(self.text.letters[edge - 1].script,
                       self.text.letters[edge].script) <= NEWLINE:
            return -1
        return self.is_start[self.text.letters[edge].start_char]

    cdef float _score(self, int32_t edge, const float* weights) noexcept:
        cdef float score = 0
        cdef int32_t at, k
        for at in range(_first_letter(edge), min(self.text.length, edge + EDGE_REACH) + 1):
            for k in range((at + 1) * EDGE_KEYS, (at + 2) * EDGE_KEYS):
                if self.offsets[k] >= 0:
                    score += weights[self.offsets[k] + edge - at + EDGE_REACH]
        return score

    def teach(self, str text, starts):
        """`starts` are the offsets at which the words of `text` begin."""
        cdef int32_t edge, at, k, sign
        cdef uint32_t feature
        self._read(text, starts)
        for edge in range(1, self.text.length):
            sign = 2 * self._verdict(edge) - 1
            if sign < -1:
                continue
            if sign * self._score(edge, self.learner.weights.data()) < 1:
                for at in range(_first_letter(edge), min(self.text.length, edge + EDGE_REACH) + 1):
                    for k in range((at + 1) * EDGE_KEYS, (at + 2) * EDGE_KEYS):
                        if self.offsets[k] < 0:
                            self.offsets[k] = self.rows.meet(self.keys[k])
                        if self.offsets[k] >= 0:
                            feature = self.offsets[k] + edge - at + EDGE_REACH
                            self.learner.add(&feature, 1, sign)
            self.learner.update(1)

    def examine(self, str text, starts, const float[::1] weights):
        """A row of scores and a row of verdicts, by edge."""
        cdef int32_t edge
        self._read(text, starts)
        result = np.zeros((2, self.text.length + 1), np.int32)
        cdef int32_t[:, ::1] cells = result
        for edge in range(self.text.length + 1):
            cells[0, edge] = round(self._score(edge, &weights[0]) * <int>EDGE_UNIT)
            cells[1, edge] = self._verdict(edge)
        return result


cdef inline int32_t _first_letter(int32_t edge) noexcept:
    return max(-1, edge + EDGE_REACH + 1 - EDGE_LANES)


def add_second_lessons(ClassifierLessons lessons, Lexicon lexicon, str text, first_pass,
                       int32_t doubt, const uint8_t[::1] hidden):
    """`first_pass` is what `EdgeLessons.examine` gives."""
    cdef uint64_t facts[MAX_FACTS]
    cdef Folded folded = Folded()
    cdef int32_t[:, ::1] cells = first_pass.copy()
    cdef int32_t at
    folded.read(source_of(text))
    for at in range(1, folded.length):
        if is_in_doubt(folded.letters, &cells[0, 0], at, doubt):
            edge_facts(lexicon, &hidden[0], folded.letters, &cells[0, 0], at, facts)
            lessons.add(facts, cells[1, at])
            # As if the second look had moved it halfway to the truth.
            cells[0, at] = (cells[0, at] + (2 * cells[1, at] - 1) * <int>EDGE_UNIT) // 2

"""Gathers lessons, and trains a Classifier on them."""

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t

from kotowari._learn.classifier cimport MAX_LANES, SCORE_UNIT
from kotowari._learn.learner cimport Learner, Rows

import numpy as np

from kotowari._learn.classifier import lanes_for


cdef class ClassifierLessons:
    def __init__(self, names, templates, classes):
        self.templates, self.classes = Templates(names, templates), classes

    cdef int add(self, const uint64_t* facts, uint32_t answer) except -1 nogil:
        self.keys.resize(self.keys.size() + self.templates.count)
        self.templates.keys(facts, &self.keys[self.keys.size() - self.templates.count])
        self.answers.push_back(answer)
        return 0

    cdef int end_rivalry(self) except -1 nogil:
        """Of the yes-or-no lessons since the last call, the one yes must also score highest."""
        self.rivalries.push_back(self.answers.size())
        return 0

    def __len__(self):
        return self.answers.size()

    def as_arrays(self):
        """The keys and the answer of each lesson, and where each question's lessons end."""
        keys = np.frombuffer((<char*>self.keys.data())[:self.keys.size() * sizeof(uint64_t)], "Q")
        ends = self.rivalries if self.rivalries.size() else range(1, len(self) + 1)
        return keys.reshape(len(self), -1), np.array(self.answers), np.array(ends)

    def learn(self, seed, epochs, caution, min_count, negligible, runs=1):
        """The arrays of a Classifier. A feature gets weights once `min_count` lessons have it.

        Several `runs` are averaged, which takes out some of the luck of the order.
        """
        cdef Learner learner = Learner(caution)
        cdef Rows rows = Rows(learner, lanes_for(self.classes), min_count)
        cdef size_t i, at, first, stop, count = self.templates.count
        cdef vector[int32_t] offsets
        cdef const int64_t[::1] order
        cdef bint ranks = self.rivalries.size()
        cdef size_t questions = self.rivalries.size() if ranks else self.answers.size()
        for i in range(self.keys.size()):
            rows.meet(self.keys[i])
        for i in range(self.keys.size()):
            offsets.push_back(rows.find(self.keys[i]))
        random = np.random.default_rng(seed)
        total = np.zeros(learner.weights.size(), np.float32)
        for epoch in range(1, runs * epochs + 1 if self.classes > 1 else 0):
            order = random.permutation(questions)
            with nogil:
                for i in range(questions):
                    first = order[i]
                    stop = first + 1
                    if ranks:
                        first = self.rivalries[first - 1] if first else 0
                        stop = self.rivalries[order[i]]
                        _rank(learner, &offsets[first * count], count, &self.answers[first],
                              stop - first)
                    for at in range(first, stop):
                        _teach(learner, &offsets[at * count], count, self.classes,
                               self.answers[at], 0.5 if ranks else 1)
            PyErr_CheckSignals()
            if epoch % epochs == 0:
                total += learner.averaged()
                learner.forget()
        return rows.pack(total / runs, SCORE_UNIT, negligible)


cdef int _rank(Learner learner, const int32_t* offsets, size_t count, const uint32_t* answers,
               size_t rivals) except -1 nogil:
    cdef float[2] top = [-INFINITY, -INFINITY]
    cdef size_t[2] best = [0, 0]
    cdef float score
    cdef size_t at, k
    for at in range(rivals):
        score = 0
        for k in range(at * count, (at + 1) * count):
            score += learner.weights[offsets[k]] if offsets[k] >= 0 else 0
        if score > top[answers[at]]:
            top[answers[at]], best[answers[at]] = score, at
    for at in range(2 if top[1] - top[0] < 1 else 0):
        for k in range(best[at] * count, (best[at] + 1) * count):
            if offsets[k] >= 0:
                learner.add(<const uint32_t*>offsets + k, 1, 1 if at else -1)
    learner.update(1)
    return 0


cdef int _teach(Learner learner, const int32_t* offsets, size_t count, uint32_t classes,
                uint32_t answer, float margin) except -1 nogil:
    cdef float scores[MAX_LANES]
    cdef uint32_t lane, feature, rival = not answer, first = classes == 2
    cdef const float* row
    cdef size_t k
    for lane in range(classes):
        scores[lane] = 0
    for k in range(count):
        if offsets[k] >= 0:
            row = &learner.weights[offsets[k]]
            for lane in range(classes - first):
                scores[first + lane] += row[lane]
    for lane in range(classes):
        if lane != answer and scores[lane] > scores[rival]:
            rival = lane
    for k in range(count if scores[answer] - scores[rival] < margin else 0):
        if offsets[k] >= 0 and answer >= first:
            feature = offsets[k] + answer - first
            learner.add(&feature, 1, 1)
        if offsets[k] >= 0 and rival >= first:
            feature = offsets[k] + rival - first
            learner.add(&feature, 1, -1)
    learner.update(margin)
    return 0

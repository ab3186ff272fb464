"""Training examples for the linear learner: each is the keys of its features, and its class.

Yes-or-no examples may form ranking groups, such as the readings of one word, in which a yes must
outscore every no.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t

from kotowari._learn.classifier cimport MAX_COLUMNS
from kotowari._learn.learner cimport FeatureIndex, Learner

import numpy as np

# The features of one example: the index of each one's first weight, or -1 for a rare one.
cdef struct Features:
    const int32_t* offsets
    size_t count


cdef class Examples:
    def __init__(self, uint32_t classes=2):
        self.classes = classes
        self.key_offsets.push_back(0)

    def __len__(self):
        return self.answers.size()

    cdef int add_keys(self, const uint64_t* keys, size_t count, uint32_t answer) except -1 nogil:
        self.keys.insert(self.keys.end(), keys, keys + count)
        self.key_offsets.push_back(self.keys.size())
        self.answers.push_back(answer)
        return 0

    cdef int end_ranking_group(self) except -1 nogil:
        """The examples since the last call are one group."""
        self.group_ends.push_back(self.answers.size())
        return 0

    def add_ranking_group(self, options):
        """From (keys, is_right) for each option."""
        cdef vector[uint64_t] keys
        for keys, is_right in options:
            self.add_keys(keys.data(), keys.size(), bool(is_right))
        self.end_ranking_group()

    def fit(self, FeatureIndex index not None, seed, int epochs, int runs=1, bint classifies=False):
        """Averaged weights, at the places that `index` gives them.

        If it `classifies`, each example's own score must show its class too. Several `runs` are
        averaged, which takes out some of the luck of the order.
        """
        cdef Learner learner = index.learner
        cdef vector[int32_t] offsets
        cdef uint64_t key
        for key in self.keys:
            index.meet(key)
        for key in self.keys:
            offsets.push_back(index.find(key))
        random = np.random.default_rng(seed)
        total = np.zeros(learner.weights.size(), np.float32)
        if self.classes < 2:
            return total
        for _ in range(runs):
            for _ in range(epochs):
                order = random.permutation(self.group_ends.size() or len(self))
                _run_epoch(self, learner, offsets.data(), order, classifies)
                PyErr_CheckSignals()
            total += learner.averaged()
            learner.forget()
        return total / runs


cdef int _run_epoch(Examples examples, Learner learner, const int32_t* offsets,
                    const int64_t[::1] order, bint classifies) except -1:
    cdef bint ranks = not examples.group_ends.empty()
    cdef size_t first, stop, at
    cdef Py_ssize_t i
    with nogil:
        for i in range(order.shape[0]):
            if ranks:
                first = examples.group_ends[order[i] - 1] if order[i] else 0
                stop = examples.group_ends[order[i]]
                _rank(examples, learner, offsets, first, stop)
            else:
                first, stop = order[i], order[i] + 1
            if classifies:
                for at in range(first, stop):
                    _classify(learner, _features(examples, offsets, at), examples.classes,
                              examples.answers[at], 0.5 if ranks else 1)
    return 0


cdef inline Features _features(Examples examples, const int32_t* offsets, size_t at) noexcept nogil:
    cdef size_t first = examples.key_offsets[at]
    return Features(offsets=offsets + first, count=examples.key_offsets[at + 1] - first)


cdef int _gather(Learner learner, Features features, uint32_t column, float sign) except -1 nogil:
    cdef uint32_t weight
    cdef size_t k
    for k in range(features.count):
        if features.offsets[k] >= 0:
            weight = features.offsets[k] + column
            learner.add(&weight, 1, sign)
    return 0


cdef int _rank(Examples examples, Learner learner, const int32_t* offsets, size_t first,
               size_t stop) except -1 nogil:
    """The best yes must lead the best no by 1."""
    cdef float[2] top = [-INFINITY, -INFINITY]  # by answer
    cdef size_t[2] best = [first, first]
    cdef Features features
    cdef float score
    cdef size_t at, k
    for at in range(first, stop):
        features, score = _features(examples, offsets, at), 0
        for k in range(features.count):
            if features.offsets[k] >= 0:
                score += learner.weights[features.offsets[k]]
        if score > top[examples.answers[at]]:
            top[examples.answers[at]] = score
            best[examples.answers[at]] = at
    if top[1] - top[0] < 1:
        _gather(learner, _features(examples, offsets, best[0]), 0, -1)
        _gather(learner, _features(examples, offsets, best[1]), 0, 1)
    learner.update(1)
    return 0


cdef int _classify(Learner learner, Features features, uint32_t classes, uint32_t answer,
                   float margin) except -1 nogil:
    """The answer must lead the best other class by `margin`."""
    cdef float scores[MAX_COLUMNS]
    cdef uint32_t first_weighted = classes == 2  # of two classes, the first always scores 0
    cdef uint32_t column, rival = not answer
    cdef const float* row
    cdef size_t k
    for column in range(classes):
        scores[column] = 0
    for k in range(features.count):
        if features.offsets[k] >= 0:
            row = &learner.weights[features.offsets[k]]
            for column in range(classes - first_weighted):
                scores[first_weighted + column] += row[column]
    for column in range(classes):
        if column != answer and scores[column] > scores[rival]:
            rival = column
    if scores[answer] - scores[rival] < margin:
        if answer >= first_weighted:
            _gather(learner, features, answer - first_weighted, 1)
        if rival >= first_weighted:
            _gather(learner, features, rival - first_weighted, -1)
    learner.update(margin)
    return 0

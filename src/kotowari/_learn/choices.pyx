"""Multiple-choice questions for the learner. Yes or no is a choice with one empty option."""

from libc.math cimport INFINITY
from libc.stdint cimport int64_t

from kotowari._learn.learner cimport Learner

import numpy as np


cdef class Choices:
    def __init__(self):
        self.option_offsets.push_back(0)
        self.question_offsets.push_back(0)

    def __len__(self):
        return self.question_offsets.size() - 1

    cdef int end_option(self, bint is_right) except -1 nogil:
        self.option_offsets.push_back(self.features.size())
        self.is_right.push_back(is_right)
        return 0

    cdef int end_question(self) except -1 nogil:
        self.question_offsets.push_back(self.is_right.size())
        return 0

    def add(self, options):
        """Add a question, as (features, is_right) for each option."""
        for features, is_right in options:
            for feature in features:
                self.features.push_back(feature)
            self.end_option(is_right)
        self.end_question()

    def teach(self, Learner learner not None, const int64_t[::1] questions):
        """One pass: the best right option must lead the best wrong one by 1."""
        cdef const size_t* offsets = self.option_offsets.data()
        cdef const uint32_t* features = self.features.data()
        cdef float score
        cdef float top[2]
        cdef size_t best[2]
        cdef size_t i, option, right
        with nogil:
            for i in range(<size_t>questions.shape[0]):
                top[0] = top[1] = -INFINITY
                for option in range(
                    self.question_offsets[questions[i]], self.question_offsets[questions[i] + 1]
                ):
                    score = learner.score(
                        features + offsets[option], offsets[option + 1] - offsets[option]
                    )
                    right = self.is_right[option]
                    if score > top[right]:
                        top[right], best[right] = score, option
                if top[1] > -INFINITY and top[1] - top[0] < 1:
                    for right in range(2):
                        option = best[right]
                        learner.add(
                            features + offsets[option], offsets[option + 1] - offsets[option],
                            1 if right else -1,
                        )
                learner.update(1)

    def scores(self, const float[::1] weights):
        """The score of every option, in the order added."""
        result = np.zeros(self.is_right.size(), np.float32)
        cdef float[::1] totals = result
        cdef size_t option, at
        for option in range(self.is_right.size()):
            for at in range(self.option_offsets[option], self.option_offsets[option + 1]):
                totals[option] += weights[self.features[at]]
        return result

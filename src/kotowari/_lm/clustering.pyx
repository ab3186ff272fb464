"""Word classes that keep the most mutual information between neighbours.

This is the exchange algorithm: each word in turn moves to the class that suits it best.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint32_t
from libcpp.vector cimport vector

from kotowari._learn.entropy cimport x_log_x

import numpy as np


@cython.final
cdef class _BigramSide:
    """The bigram counts from one side: each word with its right neighbours, or with its left."""

    cdef const int64_t[::1] offsets  # by word, into `neighbours` and `counts`
    cdef const uint32_t[::1] neighbours
    cdef const int64_t[::1] counts
    cdef int64_t[:, ::1] class_pairs  # by the neighbour's class, then the word's
    cdef int64_t[::1] class_totals
    # The counts of the word being moved.
    cdef vector[int64_t] with_class
    cdef vector[uint32_t] neighbour_classes  # those for which `with_class` is not 0
    cdef int64_t with_itself, word_total

    def __init__(self, words, neighbours, counts, classes, size):
        order = np.argsort(words, kind="stable")
        self.offsets = np.searchsorted(words[order], np.arange(len(classes) + 1))
        self.neighbours = neighbours[order]
        self.counts = counts[order]
        cells = classes[neighbours].astype(np.int64) * size + classes[words]
        pairs = np.bincount(cells, counts, size * size).astype(np.int64).reshape(size, size)
        self.class_pairs = pairs
        self.class_totals = pairs.sum(axis=0)
        self.with_class.resize(size)

    cdef int select(self, uint32_t word, const uint32_t* classes) except -1 nogil:
        """Make `word` the word being moved."""
        cdef int64_t at
        cdef uint32_t other
        for other in self.neighbour_classes:
            self.with_class[other] = 0
        self.neighbour_classes.clear()
        self.word_total = self.with_itself = 0
        for at in range(self.offsets[word], self.offsets[word + 1]):
            self.word_total += self.counts[at]
            if self.neighbours[at] == word:
                self.with_itself += self.counts[at]
                continue
            other = classes[self.neighbours[at]]
            if not self.with_class[other]:
                self.neighbour_classes.push_back(other)
            self.with_class[other] += self.counts[at]
        return 0

    cdef void add_to(self, uint32_t target, _BigramSide opposite, int sign) noexcept nogil:
        """Add the word to the class `target`, or with sign -1 take it out."""
        cdef uint32_t other
        for other in self.neighbour_classes:
            self.class_pairs[other, target] += sign * self.with_class[other]
            opposite.class_pairs[target, other] += sign * self.with_class[other]
        self.class_pairs[target, target] += sign * self.with_itself
        self.class_totals[target] += sign * self.word_total

    cdef void add_gains(self, double* gains, uint32_t first, uint32_t stop) noexcept nogil:
        """For each class, what the log-likelihood gains on this side if the word joins it."""
        cdef uint32_t other, target
        cdef int64_t count, total
        cdef const int64_t* row
        for other in self.neighbour_classes:
            row = &self.class_pairs[other, 0]
            count = self.with_class[other]
            for target in range(first, stop):
                gains[target] += x_log_x(row[target] + count) - x_log_x(row[target])
        for target in range(first, stop):
            total = self.class_totals[target]
            gains[target] -= x_log_x(total + self.word_total) - x_log_x(total)


cdef uint32_t _best_class(_BigramSide right, _BigramSide left, uint32_t current, uint32_t first,
                          uint32_t stop, double* gains) noexcept nogil:
    """The class for the selected word, which has been taken out of `current`. `gains` are all 0."""
    cdef uint32_t target, best = current
    cdef int64_t inside, before, after
    right.add_gains(gains, first, stop)
    left.add_gains(gains, first, stop)
    for target in range(first, stop):
        # Both sides add to the pair of a class with itself: count that once.
        inside = right.class_pairs[target, target]
        before, after = left.with_class[target], right.with_class[target]
        gains[target] += (
            x_log_x(inside + after + before + right.with_itself) + x_log_x(inside)
            - x_log_x(inside + after) - x_log_x(inside + before)
        )
    for target in range(first, stop):
        if not first <= best < stop or gains[target] > gains[best] + 1e-7:
            best = target
    return best


def cluster(bigrams, classes, const uint32_t[::1] movable, uint32_t first, uint32_t stop,
            int rounds):
    """Improved `classes`, from the NgramCounts of bigrams.

    The `movable` words, in that order, choose among the classes `first` to `stop`. That is repeated
    `rounds` times, or until no word moves.
    """
    result = np.array(classes, np.uint32)
    size = max(stop, int(result.max()) + 1)
    firsts, seconds = bigrams.rows.T
    cdef _BigramSide right = _BigramSide(firsts, seconds, bigrams.counts, result, size)
    cdef _BigramSide left = _BigramSide(seconds, firsts, bigrams.counts, result, size)
    cdef uint32_t[::1] class_of = result
    cdef vector[double] gains
    cdef uint32_t word, current, best
    cdef Py_ssize_t i, moves
    for _ in range(rounds):
        moves = 0
        for i in range(movable.shape[0]):
            PyErr_CheckSignals()
            with nogil:
                word = movable[i]
                current = class_of[word]
                right.select(word, &class_of[0])
                left.select(word, &class_of[0])
                right.add_to(current, left, -1)
                left.add_to(current, right, -1)
                gains.assign(<size_t>stop, 0)
                best = _best_class(right, left, current, first, stop, gains.data())
                right.add_to(best, left, 1)
                left.add_to(best, right, 1)
                class_of[word] = best
                moves += best != current
        if not moves:
            break
    return result

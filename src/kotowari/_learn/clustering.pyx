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
cdef class _Side:
    """The bigrams as seen from one end: each word's neighbours, and the counts of classes."""

    cdef const int64_t[::1] offsets, counts
    cdef const uint32_t[::1] neighbours
    cdef int64_t[:, ::1] pairs  # by the neighbour's class, then the word's
    cdef int64_t[::1] totals
    # Of the word being moved.
    cdef vector[int64_t] by_class
    cdef vector[uint32_t] met
    cdef int64_t total, with_itself

    def __init__(self, words, neighbours, counts, classes, size):
        order = np.argsort(words, kind="stable")
        self.offsets = np.searchsorted(words[order], np.arange(len(classes) + 1))
        self.neighbours, self.counts = neighbours[order], counts[order]
        cells = classes[neighbours].astype(np.int64) * size + classes[words]
        pairs = np.bincount(cells, counts, size * size).astype(np.int64).reshape(size, size)
        self.pairs, self.totals = pairs, pairs.sum(axis=0)
        self.by_class.resize(size)

    cdef int look_at(self, uint32_t word, const uint32_t* classes) except -1 nogil:
        cdef int64_t at
        cdef uint32_t other
        for other in self.met:
            self.by_class[other] = 0
        self.met.clear()
        self.total = self.with_itself = 0
        for at in range(self.offsets[word], self.offsets[word + 1]):
            self.total += self.counts[at]
            if self.neighbours[at] == word:
                self.with_itself += self.counts[at]
                continue
            other = classes[self.neighbours[at]]
            if not self.by_class[other]:
                self.met.push_back(other)
            self.by_class[other] += self.counts[at]
        return 0

    cdef void shift(self, _Side mirror, uint32_t home, int sign) noexcept nogil:
        """Add the word to the class `home`, or with sign -1 take it out."""
        cdef uint32_t other
        for other in self.met:
            self.pairs[other, home] += sign * self.by_class[other]
            mirror.pairs[home, other] += sign * self.by_class[other]
        self.pairs[home, home] += sign * self.with_itself
        self.totals[home] += sign * self.total

    cdef void add_gains(self, double* gains, uint32_t first, uint32_t stop) noexcept nogil:
        cdef uint32_t other, home
        cdef int64_t count
        cdef const int64_t* row
        for other in self.met:
            row, count = &self.pairs[other, 0], self.by_class[other]
            for home in range(first, stop):
                gains[home] += x_log_x(row[home] + count) - x_log_x(row[home])
        for home in range(first, stop):
            gains[home] -= x_log_x(self.totals[home] + self.total) - x_log_x(self.totals[home])


def cluster(bigrams, classes, const uint32_t[::1] movable, uint32_t first, uint32_t stop,
            int rounds):
    """Improved `classes`, from a Tally of bigrams.

    The `movable` words, in that order, choose among the classes `first` to `stop`.
    """
    result = np.array(classes, np.uint32)
    size = max(stop, int(result.max()) + 1)
    left, right = bigrams.rows.T
    cdef _Side ahead = _Side(left, right, bigrams.counts, result, size)
    cdef _Side behind = _Side(right, left, bigrams.counts, result, size)
    cdef uint32_t[::1] homes = result
    cdef vector[double] gains
    cdef uint32_t word, home, best
    cdef int64_t inside, before, after
    cdef Py_ssize_t i, moves = 1
    while rounds and moves:
        rounds, moves = rounds - 1, 0
        for i in range(movable.shape[0]):
            PyErr_CheckSignals()
            with nogil:
                word = movable[i]
                best = homes[word]
                ahead.look_at(word, &homes[0])
                behind.look_at(word, &homes[0])
                ahead.shift(behind, best, -1)
                behind.shift(ahead, best, -1)
                gains.assign(<size_t>stop, 0)
                ahead.add_gains(gains.data(), first, stop)
                behind.add_gains(gains.data(), first, stop)
                for home in range(first, stop):
                    # Both sides add to the pair of a class with itself: count that once.
                    inside = ahead.pairs[home, home]
                    after, before = ahead.by_class[home], behind.by_class[home]
                    gains[home] += (
                        x_log_x(inside + after + before + ahead.with_itself) + x_log_x(inside)
                        - x_log_x(inside + after) - x_log_x(inside + before)
                    )
                for home in range(first, stop):
                    if not first <= best < stop or gains[home] > gains[best] + 1e-7:
                        best = home
                ahead.shift(behind, best, 1)
                behind.shift(ahead, best, 1)
                moves += best != homes[word]
                homes[word] = best
    return result

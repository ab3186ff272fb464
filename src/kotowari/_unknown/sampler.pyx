"""Samples the joint model: P(t) is proportional to the product of p0(t[k]) over the occurrences of
one spelling, times exp of the sum of λ[t[j], t[k]] over their pairs, damped for large K.

`logs` is log p0 by occurrence and tag, and `offsets` cuts the occurrences into spellings.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport exp, log, pow
from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from kotowari._learn.weights cimport mix

import numpy as np

cdef double COLDEST = 0.02
# Pairs grow as K squared. Undamped, they would drown every context of a frequent word.
cdef double _DAMPING = 0.6
DAMPING = _DAMPING


@cython.final
cdef class _Chain:
    """The tags of one spelling. It keeps their summed pull, so that a sweep is linear."""

    cdef const double[:, ::1] logs, affinities
    cdef const double* local
    cdef Py_ssize_t width, size
    cdef uint64_t state
    cdef double strength
    cdef vector[int64_t] tags
    cdef vector[double] pull, chances, counts

    def __init__(self, logs, affinities, offsets):
        self.logs, self.affinities, self.width = logs, affinities, logs.shape[1]
        if affinities.shape != (self.width,) * 2 or offsets[0] or offsets.max() > len(logs):
            raise ValueError("the arrays do not fit together")
        self.chances.resize(self.width)

    cdef int begin(self, int64_t first, int64_t stop, uint64_t seed, const int64_t* tags) \
            except -1 nogil:
        """Start from `tags`, or else from the local best."""
        cdef Py_ssize_t k, tag, best
        self.local, self.size, self.state = &self.logs[first, 0], max(stop - first, 0), mix(seed, 0)
        self.tags.resize(self.size)
        self.strength = pow(max(self.size - 1, 1), -_DAMPING)
        self.pull.assign(<size_t>self.width, 0)
        self.counts.assign(<size_t>self.width, 0)
        for k in range(self.size):
            best = 0
            for tag in range(self.width):
                if self.local[k * self.width + tag] > self.local[k * self.width + best]:
                    best = tag
            self.tags[k] = tags[first + k] if tags else best
            self._count(self.tags[k], 1)
        return 0

    cdef inline void _count(self, int64_t tag, double step) noexcept nogil:
        cdef Py_ssize_t other
        self.counts[tag] += step
        for other in range(self.width):
            self.pull[other] += step * self.affinities[tag, other]

    cdef inline double _uniform(self) noexcept nogil:
        """SplitMix64."""
        self.state += 0x9E3779B97F4A7C15ULL
        cdef uint64_t bits = (self.state ^ self.state >> 30) * 0xBF58476D1CE4E5B9ULL
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EBULL
        return <double>((bits ^ bits >> 31) >> 11) / (1ULL << 53)

    cdef void sweep(self, double coupling, double coldness, double* sums=NULL) noexcept nogil:
        """Draw each tag again, and add its chances to `sums`. With no `coupling` they are p0."""
        cdef Py_ssize_t k, tag
        cdef double top, total, draw
        cdef double* chances = self.chances.data()
        cdef const double* own
        coupling *= self.strength
        for k in range(self.size):
            top, total, own = -1e300, 0, &self.affinities[self.tags[k], 0]
            for tag in range(self.width):
                chances[tag] = coldness * (
                    self.local[k * self.width + tag] + coupling * (self.pull[tag] - own[tag])
                )
                top = max(top, chances[tag])
            for tag in range(self.width):
                chances[tag] = exp(chances[tag] - top) if chances[tag] > top - 16 else 0
                total += chances[tag]
            for tag in range(self.width if sums else 0):
                sums[k * self.width + tag] += chances[tag] / total
            draw, tag = self._uniform() * total, 0
            while tag < self.width - 1 and chances[tag] <= draw:
                draw, tag = draw - chances[tag], tag + 1
            if tag != self.tags[k]:
                self._count(self.tags[k], -1)
                self._count(tag, 1)
                self.tags[k] = tag

    cdef double pair_score(self) noexcept nogil:
        cdef double total = 0
        cdef Py_ssize_t tag
        for tag in range(self.width):
            total += self.counts[tag] * (self.pull[tag] - self.affinities[tag, tag])
        return self.strength * total / 2

    cdef void add_pairs(self, double* pairs, double share) noexcept nogil:
        cdef Py_ssize_t tag, other
        share *= self.strength
        for tag in range(self.width):
            for other in range(self.width if self.counts[tag] else 0):
                pairs[tag * self.width + other] += \
                    share * self.counts[tag] * (self.counts[other] - (tag == other)) / 2


def gibbs(logs, const int64_t[::1] offsets, affinities, int sweeps, uint64_t seed):
    """By occurrence, the probability of each tag.

    It averages the chances of each draw, which has the same mean as counting draws and less noise.
    """
    cdef _Chain chain = _Chain(logs, affinities, np.asarray(offsets))
    result = np.zeros_like(logs)
    cdef double[:, ::1] shares = result
    cdef Py_ssize_t word
    cdef int _
    for word in range(len(offsets) - 1):
        with nogil:
            chain.begin(offsets[word], offsets[word + 1], mix(seed, word), NULL)
            for _ in range(sweeps if chain.size > 1 else 1):
                chain.sweep(1, 1, &shares[offsets[word], 0])
        PyErr_CheckSignals()
    return result / result.sum(axis=1, keepdims=True)


def anneal(logs, const int64_t[::1] offsets, affinities, int sweeps, uint64_t seed):
    """A tag for each occurrence, as the temperature falls from 1 to almost nothing."""
    cdef _Chain chain = _Chain(logs, affinities, np.asarray(offsets))
    result = np.zeros(len(logs), np.int64)
    cdef int64_t[::1] tags = result
    cdef Py_ssize_t word, k
    cdef int step
    for word in range(len(offsets) - 1):
        with nogil:
            chain.begin(offsets[word], offsets[word + 1], mix(seed, word), NULL)
            for step in range(sweeps if chain.size > 1 else 0):
                chain.sweep(1, 1 / (1 - (1 - COLDEST) * (step + 1) / sweeps))
            for k in range(chain.size):
                tags[offsets[word] + k] = chain.tags[k]
        PyErr_CheckSignals()
    return result


def estimate(logs, const int64_t[::1] offsets, affinities, const int64_t[::1] gold, int sweeps,
             uint64_t seed):
    """Summed over the spellings: the log normaliser, from samples of p0, and the expected counts of
    pairs, from Gibbs samples that start at the gold tags. A pair counts half in each order.
    """
    cdef _Chain chain = _Chain(logs, affinities, np.asarray(offsets))
    result = np.zeros_like(affinities)
    cdef double[:, ::1] pairs = result
    cdef double normaliser = 0, top, total, score
    cdef Py_ssize_t word
    cdef int _
    with nogil:
        for word in range(offsets.shape[0] - 1):
            chain.begin(offsets[word], offsets[word + 1], mix(seed, word), &gold[0])
            for _ in range(sweeps):
                chain.sweep(1, 1)
                chain.add_pairs(&pairs[0, 0], 1.0 / sweeps)
            top, total = -1e300, 0
            for _ in range(sweeps):
                chain.sweep(0, 1)
                score = chain.pair_score()
                total = total * exp(min(top - score, 0)) + exp(min(score - top, 0))
                top = max(top, score)
            normaliser += top + log(total / sweeps)
    return normaliser, result

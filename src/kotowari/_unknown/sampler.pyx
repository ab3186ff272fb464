"""Samples the joint model: P(t) is proportional to the product of p0(t[k]) over the occurrences of
one spelling, times exp of the sum of λ[t[j], t[k]] over their pairs, damped for large K.

`log_probs` is log p0 by occurrence and tag, and `offsets` cuts the occurrences into spellings.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport exp, log, pow
from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from kotowari._store.hashing cimport mix

import numpy as np

cdef double FINAL_TEMPERATURE = 0.02
# Pairs grow as K squared. Undamped, they would drown every context of a frequent word.
cdef double _DAMPING = 0.6
DAMPING = _DAMPING


@cython.final
cdef class _Chain:
    """The tags of one spelling. It keeps sums over them, so that a sweep is linear in K."""

    cdef const double[:, ::1] log_probs, affinities
    cdef const double* local  # the rows of `log_probs` for this spelling
    cdef Py_ssize_t width  # the number of tags
    cdef Py_ssize_t size  # the number of occurrences, K
    cdef uint64_t random_state
    cdef double strength  # what damping leaves of λ
    cdef vector[int64_t] tags  # by occurrence
    cdef vector[double] counts  # by tag
    cdef vector[double] affinity_sums  # by tag: λ between it and each occurrence's, summed
    cdef vector[double] weights  # by tag: proportional to its probability, for one occurrence

    def __init__(self, log_probs, affinities, offsets):
        self.log_probs = log_probs
        self.affinities = affinities
        self.width = log_probs.shape[1]
        if affinities.shape != (self.width,) * 2 or offsets[0] or offsets.max() > len(log_probs):
            raise ValueError("the arrays do not fit together")
        self.weights.resize(self.width)

    cdef int begin(self, int64_t first, int64_t stop, uint64_t seed, const int64_t* tags) \
            except -1 nogil:
        """Start from `tags`, or else from the local best."""
        cdef Py_ssize_t k, tag, best
        self.local = &self.log_probs[first, 0]
        self.size = max(stop - first, 0)
        self.random_state = mix(seed, 0)
        self.tags.resize(self.size)
        self.strength = pow(max(self.size - 1, 1), -_DAMPING)
        self.affinity_sums.assign(<size_t>self.width, 0)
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
            self.affinity_sums[other] += step * self.affinities[tag, other]

    cdef inline double _uniform(self) noexcept nogil:
        """SplitMix64."""
        self.random_state += 0x9E3779B97F4A7C15ULL
        cdef uint64_t bits = self.random_state
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9ULL
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EBULL
        return <double>((bits ^ bits >> 31) >> 11) / (1ULL << 53)

    cdef void sweep(self, double coupling, double inverse_temperature,
                    double* sums=NULL) noexcept nogil:
        """Sample each tag again, and add the probabilities of its choices to `sums`.

        With no `coupling` the samples are from p0.
        """
        cdef Py_ssize_t k, tag
        cdef double top, total, threshold
        cdef double* weights = self.weights.data()
        cdef const double* own
        coupling *= self.strength
        for k in range(self.size):
            own = &self.affinities[self.tags[k], 0]
            top = -1e300
            for tag in range(self.width):
                weights[tag] = inverse_temperature * (
                    self.local[k * self.width + tag]
                    + coupling * (self.affinity_sums[tag] - own[tag])
                )
                top = max(top, weights[tag])
            total = 0
            for tag in range(self.width):
                weights[tag] = exp(weights[tag] - top) if weights[tag] > top - 16 else 0
                total += weights[tag]
            if sums:
                for tag in range(self.width):
                    sums[k * self.width + tag] += weights[tag] / total
            threshold = self._uniform() * total
            tag = 0
            while tag < self.width - 1 and weights[tag] <= threshold:
                threshold -= weights[tag]
                tag += 1
            if tag != self.tags[k]:
                self._count(self.tags[k], -1)
                self._count(tag, 1)
                self.tags[k] = tag

    cdef double pair_score(self) noexcept nogil:
        cdef double total = 0
        cdef Py_ssize_t tag
        for tag in range(self.width):
            total += self.counts[tag] * (self.affinity_sums[tag] - self.affinities[tag, tag])
        return self.strength * total / 2

    cdef void add_pairs(self, double* pairs, double weight) noexcept nogil:
        cdef Py_ssize_t tag, other
        weight *= self.strength
        for tag in range(self.width):
            if not self.counts[tag]:
                continue
            for other in range(self.width):
                pairs[tag * self.width + other] += \
                    weight * self.counts[tag] * (self.counts[other] - (tag == other)) / 2


def gibbs(log_probs, const int64_t[::1] offsets, affinities, int sweeps, uint64_t seed):
    """By occurrence, the probability of each tag.

    It averages the distributions that it samples from, which has the same mean as counting the
    samples, and less noise.
    """
    cdef _Chain chain = _Chain(log_probs, affinities, np.asarray(offsets))
    result = np.zeros_like(log_probs)
    cdef double[:, ::1] marginals = result
    cdef Py_ssize_t word
    cdef int _, needed
    for word in range(len(offsets) - 1):
        with nogil:
            chain.begin(offsets[word], offsets[word + 1], mix(seed, word), NULL)
            needed = sweeps if chain.size > 1 else 1  # alone, one sweep gives p0 exactly
            for _ in range(needed):
                chain.sweep(1, 1, &marginals[offsets[word], 0])
        PyErr_CheckSignals()
    return result / result.sum(axis=1, keepdims=True)


def anneal(log_probs, const int64_t[::1] offsets, affinities, int sweeps, uint64_t seed):
    """A tag for each occurrence, as the temperature falls from 1 to almost nothing."""
    cdef _Chain chain = _Chain(log_probs, affinities, np.asarray(offsets))
    result = np.zeros(len(log_probs), np.int64)
    cdef int64_t[::1] tags = result
    cdef Py_ssize_t word, k
    cdef int step
    for word in range(len(offsets) - 1):
        with nogil:
            chain.begin(offsets[word], offsets[word + 1], mix(seed, word), NULL)
            if chain.size > 1:
                for step in range(sweeps):
                    chain.sweep(1, 1 / (1 - (1 - FINAL_TEMPERATURE) * (step + 1) / sweeps))
            for k in range(chain.size):
                tags[offsets[word] + k] = chain.tags[k]
        PyErr_CheckSignals()
    return result


def estimate(log_probs, const int64_t[::1] offsets, affinities, const int64_t[::1] gold,
             int sweeps, uint64_t seed):
    """Summed over the spellings: the log normaliser, from samples of p0, and the expected counts of
    pairs, from Gibbs samples that start at the gold tags. A pair counts half in each order.
    """
    cdef _Chain chain = _Chain(log_probs, affinities, np.asarray(offsets))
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
            top = -1e300
            total = 0
            for _ in range(sweeps):
                chain.sweep(0, 1)
                score = chain.pair_score()
                total = total * exp(min(top - score, 0)) + exp(min(score - top, 0))
                top = max(top, score)
            normaliser += top + log(total / sweeps)
    return normaliser, result

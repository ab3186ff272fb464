"""The one linear learner: averaged AROW with a diagonal covariance.

It is a passive-aggressive learner that remembers how sure it is of each weight, so rare
features move far and frequent ones little.
"""

from libc.stdint cimport INT32_MAX, int64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair

from kotowari._store.key_map cimport Slot

import numpy as np

from kotowari._errors import UsageError
from kotowari._learn.weights import pack_weights

SMALL_TABLE = 10_000  # rows
cdef Belief _PRIOR = Belief(variance=1, difference=0, timed_sum=0)


cdef class Learner:
    """Higher `regularisation` means smaller steps."""

    def __init__(self, double regularisation):
        self.regularisation = regularisation

    cpdef uint32_t allocate(self, size_t count) except? 0:
        """Make room for `count` more weights, and return the first one's index."""
        return self.grow(count)

    cdef uint32_t grow(self, size_t count) except? 0 nogil:
        cdef size_t first = self.weights.size()
        if first + count > INT32_MAX:
            raise UsageError("the corpus has too many tags and features to learn")
        self.weights.resize(first + count, 0)
        self.beliefs.resize(first + count, _PRIOR)
        return first

    def settled(self, float least_variance):
        """A learner that starts from this one's averaged weights, but is open to new evidence."""
        cdef Learner other = Learner(self.regularisation)
        cdef size_t i
        other.grow(self.weights.size())
        for i in range(self.weights.size()):
            other.weights[i] = self.weights[i] - self.beliefs[i].timed_sum / max(self.steps, 1)
            other.beliefs[i].variance = max(self.beliefs[i].variance, least_variance)
        return other

    def restart(self, Learner start not None):
        """Go back to a `settled` learner. Weights that it lacks go back to nothing."""
        cdef size_t size = max(self.weights.size(), start.weights.size())
        self.weights, self.beliefs = start.weights, start.beliefs
        self.steps = 0
        self.grow(size - self.weights.size())

    def forget(self):
        self.weights.assign(self.weights.size(), 0)
        self.beliefs.assign(self.beliefs.size(), _PRIOR)
        self.steps = 0

    cdef int add(self, const uint32_t* features, size_t count, float sign) except -1 nogil:
        """Gather the right answer's features with sign 1, and the wrong one's with -1."""
        cdef size_t i
        for i in range(count):
            self.beliefs[features[i]].difference += sign
            self.touched.push_back(features[i])
        return 0

    cdef void update(self, float margin) noexcept nogil:
        """End one example, moving toward a lead of `margin` for what was gathered."""
        cdef double shortfall = margin, spread = self.regularisation, change
        cdef Belief* belief
        cdef uint32_t feature
        cdef size_t i, distinct = 0
        sort(self.touched.begin(), self.touched.end())
        for i in range(self.touched.size()):
            feature = self.touched[i]
            if distinct and feature == self.touched[distinct - 1]:
                continue
            self.touched[distinct] = feature
            distinct += 1
            belief = &self.beliefs[feature]
            shortfall -= self.weights[feature] * belief.difference
            spread += belief.variance * belief.difference * belief.difference
        for i in range(distinct):
            belief = &self.beliefs[self.touched[i]]
            if shortfall > 0:
                change = belief.variance * belief.difference / spread
                self.weights[self.touched[i]] += shortfall * change
                belief.timed_sum += shortfall * change * self.steps
                belief.variance -= change * belief.variance * belief.difference
            belief.difference = 0
        self.touched.clear()
        self.steps += 1

    def averaged(self):
        """Each weight's mean over all examples so far."""
        result = np.zeros(self.weights.size(), np.float32)
        cdef float[::1] means = result
        cdef size_t i
        for i in range(self.weights.size()):
            means[i] = self.weights[i] - self.beliefs[i].timed_sum / max(self.steps, 1)
        return result


cdef class FeatureIndex:
    """Gives `width` weights to each feature key, once it has been met `min_count` times."""

    def __init__(self, Learner learner not None, size_t width, int32_t min_count=1):
        self.learner = learner
        self.width = width
        self.min_count = min_count
        self.offsets = KeyMap()

    cdef int32_t meet(self, uint64_t key) except -2 nogil:
        """The index of the key's first weight, or -1 while it is too rare."""
        cdef int32_t* offset = self.offsets.at(key)
        if offset[0] <= 0:
            offset[0] -= 1
            if -offset[0] < self.min_count:
                return -1
            offset[0] = self.learner.grow(self.width) + 1
        return offset[0] - 1

    cdef int append(self, vector[uint32_t]* features, uint64_t key,
                    uint32_t column) except -1 nogil:
        cdef int32_t offset = self.meet(key)
        if offset >= 0:
            features.push_back(offset + column)
        return 0

    def offset(self, uint64_t key):
        return self.meet(key)

    def items(self):
        """The keys that have weights, and the index of each one's first."""
        cdef vector[pair[int32_t, uint64_t]] found
        cdef Slot slot
        for slot in self.offsets.slots:
            if slot.value > 0:
                found.push_back(pair[int32_t, uint64_t](slot.value - 1, slot.key))
        sort(found.begin(), found.end())
        keys, firsts = np.zeros(found.size(), np.uint64), np.zeros(found.size(), np.int64)
        cdef uint64_t[::1] key_view = keys
        cdef int64_t[::1] first_view = firsts
        cdef size_t i
        for i in range(found.size()):
            first_view[i], key_view[i] = found[i].first, found[i].second
        return keys, firsts

    def pack(self, weights, scale, negligible=0, most_rows=None):
        """The arrays of a WeightTable. Rows with no weight above `negligible` are left out.

        A small corpus spreads its weights thinly, so a table that is small anyway keeps them.
        """
        keys, firsts = self.items()
        rows = np.asarray(weights)[firsts[:, None] + np.arange(self.width)]
        largest = np.abs(rows).max(axis=1, initial=0)
        floor = np.sort(largest)[-SMALL_TABLE] if len(rows) > SMALL_TABLE else 0
        limit = np.sort(largest)[-most_rows - 1] if len(rows) > (most_rows or len(rows)) else 0
        kept = largest > max(min(negligible, floor), limit, 0.5 / abs(scale))
        scaled = np.clip(np.rint(rows[kept] * scale), -32767, 32767)
        return pack_weights(keys[kept], scaled.astype(np.int16))

"""The one linear learner: averaged AROW with a diagonal covariance.

It is a passive-aggressive learner that remembers how sure it is of each weight, so rare
features move far and frequent ones little.
"""

from libc.math cimport fabs, lround
from libc.stdint cimport INT32_MAX, int16_t
from libc.string cimport memcpy
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair

from kotowari._learn.weights cimport MARK_WIDTH, home_of, mark_of

import numpy as np

from kotowari._errors import UsageError


cdef class Learner:
    """Higher `caution` means smaller steps."""

    def __init__(self, double caution):
        self.caution = caution

    cpdef uint32_t allocate(self, size_t count) except? 0:
        """Make room for `count` more weights, and return the first one's index."""
        return self.grow(count)

    cdef uint32_t grow(self, size_t count) except? 0 nogil:
        cdef size_t first = self.weights.size()
        if first + count > INT32_MAX:
            raise UsageError("the corpus has too many tags and features to learn")
        self.weights.resize(first + count, 0)
        self.beliefs.resize(first + count, Belief(1, 0, 0))
        return first

    def forget(self):
        self.weights.assign(self.weights.size(), 0)
        self.beliefs.assign(self.beliefs.size(), Belief(1, 0, 0))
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
        cdef double shortfall = margin, spread = self.caution, change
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


cdef class Rows:
    """Gives `width` weights to each feature key, once it has been met `min_count` times."""

    def __init__(self, Learner learner not None, size_t width, int32_t min_count=1):
        self.learner = learner
        self.width = width
        self.min_count = min_count

    cdef int32_t meet(self, uint64_t key) except -2 nogil:
        """The index of the key's first weight, or -1 while it is too rare."""
        cdef int32_t* offset = &self.offsets[key]
        if offset[0] <= 0:
            offset[0] -= 1
            if -offset[0] < self.min_count:
                return -1
            offset[0] = self.learner.grow(self.width) + 1
        return offset[0] - 1

    cdef int append(self, vector[uint32_t]* features, uint64_t key, uint32_t lane) except -1 nogil:
        cdef int32_t offset = self.meet(key)
        if offset >= 0:
            features.push_back(offset + lane)
        return 0

    def offset(self, uint64_t key):
        return self.meet(key)

    def pack(self, const float[::1] weights, double scale, double negligible=0):
        """The arrays of a WeightTable. Rows with no weight above `negligible` are left out."""
        cdef vector[pair[float, pair[uint64_t, int32_t]]] kept
        cdef pair[uint64_t, int32_t] item
        cdef float largest
        cdef size_t i, lane, slot, stride = self.width + MARK_WIDTH
        for item in self.offsets:
            largest = 0
            for lane in range(self.width if item.second > 0 else 0):
                largest = max(largest, fabs(weights[item.second - 1 + lane]))
            if largest > negligible:
                # In order of first sight, so that frequent keys get their home slots.
                kept.push_back(pair[float, pair[uint64_t, int32_t]](item.second, item))
        sort(kept.begin(), kept.end())

        cdef uint64_t homes = 2 * kept.size() + 1
        cdef vector[int16_t] slots = vector[int16_t]((homes + 1) * stride)
        cdef uint32_t mark
        for i in range(kept.size()):
            item = kept[i].second
            slot = home_of(item.first, homes) * stride
            while slots[slot]:
                slot += stride
            if slot + stride == slots.size():
                slots.resize(slots.size() + stride)
            mark = mark_of(item.first)
            memcpy(&slots[slot], &mark, sizeof(mark))
            for lane in range(self.width):
                slots[slot + MARK_WIDTH + lane] = max(
                    -32767, min(32767, lround(weights[item.second - 1 + lane] * scale))
                )
        return {
            "homes": np.array([homes], np.uint32),
            "slots": (<const char*>slots.data())[:slots.size() * sizeof(int16_t)],
        }

cimport cython
from libc.stdint cimport int32_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._store.key_map cimport KeyMap

# What only an update needs, kept apart from the weights so that scoring stays in the cache.
cdef struct Belief:
    float variance
    float difference  # in the update being gathered
    double timed_sum  # of each change times the step at which it was made


@cython.final
cdef class Learner:
    cdef vector[float] weights
    cdef vector[Belief] beliefs
    cdef vector[uint32_t] touched
    cdef double regularisation
    cdef double steps

    cpdef uint32_t allocate(self, size_t count) except? 0
    cdef uint32_t grow(self, size_t count) except? 0 nogil
    cdef int add(self, const uint32_t* features, size_t count, float sign) except -1 nogil
    cdef void update(self, float margin) noexcept nogil

    cdef inline float score(self, const uint32_t* features, size_t count) noexcept nogil:
        cdef float total = 0
        cdef size_t i
        for i in range(count):
            total += self.weights[features[i]]
        return total


@cython.final
cdef class FeatureIndex:
    cdef Learner learner
    cdef readonly size_t width
    cdef public int32_t min_count
    cdef KeyMap offsets  # plus one; or minus the count, for a key still too rare

    cdef int append(self, vector[uint32_t]* features, uint64_t key, uint32_t column) except -1 nogil
    cdef int32_t meet(self, uint64_t key) except -2 nogil

    cdef inline int32_t find(self, uint64_t key) noexcept nogil:
        """Like `meet`, but it does not count."""
        return max(self.offsets.get(key), 0) - 1

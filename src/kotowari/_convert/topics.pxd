cimport cython
from libc.stdint cimport int8_t, int32_t, uint8_t, uint16_t, uint32_t
from libcpp.vector cimport vector

from kotowari._lattice.lattice cimport Word

cdef enum:
    DIMENSIONS = 48

cdef struct Direction:
    float values[DIMENSIONS]
    float strength  # of a context: 0 for none, up to 1


@cython.final
cdef class Topics:
    cdef const uint16_t[::1] rows  # by word; 0 for none
    cdef const uint8_t[::1] vectors
    cdef float reward, toll

    cdef const int8_t* vector_of(self, uint32_t word) noexcept nogil
    cdef int accumulate(self, const vector[Word]& words, int32_t length,
                        vector[Direction]* sums) except -1 nogil
    cdef void around(self, const vector[Direction]* sums, int32_t begin, int32_t end,
                     Direction* context) noexcept nogil
    cdef int32_t cost(self, uint32_t word, const Direction* context) noexcept nogil

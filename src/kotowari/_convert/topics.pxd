cimport cython
from libc.stdint cimport int8_t, int32_t, uint8_t, uint16_t, uint32_t
from libcpp.vector cimport vector

from kotowari._lattice.lattice cimport LatticeWord

cdef enum:
    DIMENSIONS = 48

cdef struct TopicVector:
    float values[DIMENSIONS]

# Prefix sums of the vectors of a path's words, at one position.
cdef struct TopicSums:
    TopicVector ended  # of the words that end by it
    TopicVector begun  # of the words that begin before it


@cython.final
cdef class TopicModel:
    cdef const uint16_t[::1] rows  # by word: its row of `vectors`, or 0 for none
    cdef const uint8_t[::1] vectors
    cdef float reward, penalty

    cdef const int8_t* vector_of(self, uint32_t word) noexcept nogil
    cdef int accumulate(self, const vector[LatticeWord]& path, int32_t length,
                        vector[TopicSums]* sums) except -1 nogil
    cdef int32_t cost(self, const LatticeWord* word, const vector[TopicSums]& sums) noexcept nogil

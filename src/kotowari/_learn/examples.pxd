from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector


cdef class Examples:
    cdef uint32_t classes
    cdef vector[uint64_t] keys
    cdef vector[size_t] key_offsets  # by example, and then the end
    cdef vector[uint32_t] answers
    cdef vector[uint32_t] group_ends  # among the examples

    cdef int add_keys(self, const uint64_t* keys, size_t count, uint32_t answer) except -1 nogil
    cdef int end_ranking_group(self) except -1 nogil

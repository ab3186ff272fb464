cimport cython
from libc.stdint cimport uint8_t, uint32_t
from libcpp.vector cimport vector


@cython.final
cdef class Choices:
    cdef vector[uint32_t] features  # append an option's features here, then call end_option
    cdef vector[size_t] option_offsets
    cdef vector[uint8_t] is_right
    cdef vector[size_t] question_offsets

    cdef int end_option(self, bint is_right) except -1 nogil
    cdef int end_question(self) except -1 nogil

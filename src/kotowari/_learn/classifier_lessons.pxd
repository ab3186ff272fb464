cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._learn.classifier cimport Templates


@cython.final
cdef class ClassifierLessons:
    cdef Templates templates
    cdef uint32_t classes
    cdef vector[uint64_t] keys
    cdef vector[uint32_t] answers
    cdef vector[uint32_t] rivalries  # where each ends among the lessons

    cdef int add(self, const uint64_t* facts, uint32_t answer) except -1 nogil
    cdef int end_rivalry(self) except -1 nogil

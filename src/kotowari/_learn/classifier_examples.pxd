cimport cython
from libc.stdint cimport uint32_t, uint64_t

from kotowari._learn.classifier cimport Templates
from kotowari._learn.examples cimport Examples


@cython.final
cdef class ClassifierExamples(Examples):
    cdef Templates templates

    cdef int add(self, const uint64_t* attributes, uint32_t answer) except -1 nogil

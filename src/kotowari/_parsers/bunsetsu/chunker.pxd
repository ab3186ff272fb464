cimport cython
from libc.stdint cimport uint8_t

from kotowari._learn.classifier cimport Classifier
from kotowari._parsers.parser cimport Sentence


@cython.final
cdef class Chunker:
    cdef Classifier edges
    cdef const uint8_t[::1] always_joined
    cdef size_t width

    cdef void mark(self, Sentence* sentence) noexcept nogil

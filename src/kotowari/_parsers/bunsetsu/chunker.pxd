cimport cython
from libc.stdint cimport int32_t, uint8_t

from kotowari._learn.classifier cimport Classifier
from kotowari._learn.network cimport Network
from kotowari._parsers.parser cimport Sentence

cdef enum:
    OPEN
    JOINED
    CUT


@cython.final
cdef class Chunker:
    cdef Network network
    cdef Classifier edges  # asked too where the network scores within `doubt` of 0
    cdef int32_t doubt
    cdef const uint8_t[::1] verdicts  # by pair of tag groups
    cdef size_t width

    cdef void mark(self, Sentence* sentence) noexcept nogil
    cdef int32_t _score(self, const Sentence* sentence, int32_t edge) noexcept nogil

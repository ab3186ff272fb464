cimport cython
from libc.stdint cimport int32_t, uint8_t

from kotowari._learn.classifier cimport Classifier
from kotowari._learn.network cimport Network
from kotowari._parsers.parser cimport ParserSentence

# The rule for a pair of tag groups.
cdef enum:
    UNDECIDED
    JOINED
    CUT


@cython.final
cdef class Chunker:
    cdef const uint8_t[::1] rules  # by the tag groups to the left and to the right
    cdef size_t group_count  # with the blank group 0
    cdef Network network
    cdef Classifier classifier  # adds its score where the network's is within `margin` of 0
    cdef int32_t margin

    cdef void chunk(self, ParserSentence* sentence) noexcept nogil
    cdef int32_t _score(self, const ParserSentence* sentence, int32_t word) noexcept nogil

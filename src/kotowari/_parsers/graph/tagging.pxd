cimport cython
from libc.stdint cimport int32_t, uint16_t
from libcpp.vector cimport vector

from kotowari._lexicon.lexicon cimport Lexicon
from kotowari._parsers.parser cimport ParserSentence


@cython.final
cdef class TagSetter:
    cdef Lexicon lexicon
    cdef vector[uint16_t] tags  # by class

    cdef void set_tag(self, ParserSentence* sentence, int32_t at, size_t found) noexcept nogil
    cdef int32_t entry_of(self, const ParserSentence* sentence, int32_t at,
                          bint lowers) noexcept nogil

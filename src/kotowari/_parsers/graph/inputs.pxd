# What the encoder sees of a word. Stored models depend on every key.

cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._parsers.parser cimport ParserSentence

# Each attribute selects a row of a table of its own.
cdef enum:
    VECTOR  # the spelling, among the vectors that were learned from raw text
    SPELLING
    ENDING
    LAST_LETTER
    FIRST_LETTER
    SHAPE
    TAG
    GROUP
    ATTRIBUTES

# The rows of a table.
cpdef enum:
    ROOT_ROW
    UNKNOWN_ROW
    FIRST_ROW

cdef struct TagKeys:
    uint64_t tag, group


@cython.final
cdef class KeyMaker:
    cdef vector[TagKeys] tag_keys

    cdef void keys_of(self, const ParserSentence* sentence, int at, uint32_t* keys) noexcept nogil

from libc.stdint cimport uint32_t, uint64_t

from kotowari._parsers.parser cimport ParserWord

cdef enum:
    NO_WORD = -1  # as an index, it reads the blank word before the first

# Templates call these w, t, p and e.
cdef struct ParserWordAttributes:
    uint64_t word, tag, pos, ending


cdef inline ParserWordAttributes attributes_of(const ParserWord* word) noexcept nogil:
    return ParserWordAttributes(word=word.spelling, tag=word.tag, pos=word.pos, ending=word.ending)


cdef inline uint32_t pos_bit(const ParserWord* word) noexcept nogil:
    """The word's bit in a set of coarse tags."""
    return 1U << word.pos % 32

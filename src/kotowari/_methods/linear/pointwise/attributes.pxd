from libc.stdint cimport uint64_t

from kotowari._lattice.lattice cimport LatticeWord
from kotowari._text.folding cimport Letter

# In the order of ATTRIBUTES.
cdef enum:
    WORD = 1
    TAG
    RANK
    BEFORE_WORD
    BEFORE_TAG
    AFTER_WORD
    AFTER_TAG
    AFTER_LETTERS
    BEFORE_LETTERS
    FIRST_LETTER
    LAST_LETTER
    LAST_BIGRAM
    SHAPE


cdef void span_attributes(const Letter* letters, const LatticeWord* before, const LatticeWord* word,
                          const LatticeWord* after, uint64_t* attributes) noexcept nogil


cdef inline void candidate_attributes(const LatticeWord* word, size_t rank,
                                      uint64_t* attributes) noexcept nogil:
    attributes[WORD] = <uint64_t>word.entry << 16 | word.tag
    attributes[TAG] = word.tag
    attributes[RANK] = rank

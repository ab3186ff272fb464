from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport Arc, Doc, TokenData
from kotowari._text.folding cimport Source

cdef enum:
    MARGIN = 3  # blank units that can be read before the first and after the last
    ROOT_RELATION = 0

# What a parser sees of a token. It does not depend on the lexicon, so user words parse too.
cdef struct Unit:
    uint64_t word  # folded, in lower case, with every digit as 0
    uint64_t stem  # the same without the hiragana at its end, unless it has nothing else
    uint64_t ending  # its last three letters
    uint32_t first, last  # letters
    uint16_t tag, form, group, pos  # from fine to coarse, each counted from 1
    uint8_t script, length
    bint is_symbol, is_folded, follows_space

cdef struct Sentence:
    Source text
    TokenData* tokens
    Arc* arcs
    const Unit* units
    int32_t count


cdef class Parser:
    cdef vector[Unit] by_tag
    cdef tuple relations
    cdef uint32_t longest  # sentence, in words; 0 for any

    cdef int read(self, Doc doc, vector[Unit]* units, Sentence* whole) except -1
    cdef int read_units(self, Sentence* sentence, vector[Unit]* units) except -1 nogil
    cdef int parse_sentence(self, Sentence* sentence) except -1 nogil

from libc.stdint cimport int32_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._parsers.parser cimport Unit

# A word's place in its tree. Words that are not there are -1.
cdef struct Family:
    int32_t head, left, second_left, right, inner_left, before, after  # the last two are siblings
    uint32_t left_tags, right_tags
    uint32_t label
    uint64_t child_labels  # a bit for each that is given so far


cdef int find_families(const Unit* units, const int32_t* heads, int32_t count,
                       vector[Family]* families) except -1 nogil
cdef void label_facts(const Unit* units, const Family* families, int32_t word,
                      uint64_t* facts) noexcept nogil


cdef inline void set_label(Family* families, int32_t word, uint32_t label) noexcept nogil:
    families[word].label = label + 1
    families[families[word].head].child_labels |= 1ULL << label % 64

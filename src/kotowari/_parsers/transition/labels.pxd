from libc.stdint cimport int32_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._parsers.parser cimport ParserWord
from kotowari._parsers.transition.words cimport ParserWordAttributes

# A word's place in its tree. A relative that it lacks is NO_WORD.
cdef struct Family:
    int32_t head
    int32_t left, second_left, right  # its outermost children
    int32_t inner_left  # its nearest child to the left
    int32_t before, after  # its siblings
    uint32_t left_tags, right_tags  # a bit for the coarse tag of each child
    uint32_t label  # counted from 1; 0 until it is given
    uint64_t child_labels  # a bit for each that is given so far

# A classifier reads this as an array of uint64_t, from index 1. So the fields are in the order
# of LABEL_ATTRIBUTES.
cdef struct LabelAttributes:
    uint64_t unused
    ParserWordAttributes d, h, g  # the dependent, its head, and the head's head
    ParserWordAttributes dl, dl2, dr, di  # the dependent's children, as in Family
    ParserWordAttributes before, after  # its siblings
    ParserWordAttributes d_previous, d_next  # its neighbours: "d-" and "d+"
    ParserWordAttributes hl, h_next  # the head's leftmost child, and its neighbour "h+"
    uint64_t side, distance
    uint64_t d_ltags, d_rtags, h_ltags, h_rtags
    uint64_t d_labels, h_labels  # of their children
    uint64_t before_label, h_label


cdef int find_families(const ParserWord* words, const int32_t* heads, int32_t count,
                       vector[Family]* found) except -1 nogil
cdef void label_attributes(const ParserWord* words, const Family* families, int32_t word,
                           LabelAttributes* found) noexcept nogil


cdef inline void set_label(Family* families, int32_t word, uint32_t label) noexcept nogil:
    families[word].label = label + 1
    families[families[word].head].child_labels |= 1ULL << label % 64

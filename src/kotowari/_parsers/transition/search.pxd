cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from kotowari._learn.classifier cimport Templates
from kotowari._parsers.parser cimport Unit

cdef enum Move:
    SHIFT
    LEFT  # the second tree on the stack becomes a dependent of the first
    RIGHT
    MOVES

# The top tree of a stack, and how it came to be. Words that are not there are -1.
cdef struct State:
    int32_t back, below
    int32_t root, start, next
    int32_t left, second_left, right, second_right  # the outermost children
    uint32_t left_tags, right_tags  # a bit for the coarse tag of each child
    uint8_t lefts, rights, move
    bint is_gold
    int32_t loss
    float score


cdef class MoveWeights:
    cdef void prefetch(self, const uint64_t* keys, size_t count) noexcept nogil
    cdef void add_up(self, const uint64_t* keys, size_t count, float* scores) noexcept nogil


@cython.final
cdef class Beam:
    cdef Templates templates
    cdef MoveWeights weights
    cdef size_t width
    cdef float margin
    cdef const Unit* units
    cdef int32_t count
    cdef vector[int32_t] marks  # by word: how many symbols precede it
    cdef vector[State] states
    cdef size_t first  # the states from here on are the beam, the best first
    cdef vector[uint64_t] keys
    cdef vector[pair[float, int32_t]] ranked

    cdef int begin(self, const Unit* units, int32_t count) except -1 nogil
    cdef int advance(self, const int32_t* gold_heads, int gold_move) except -1 nogil
    cdef State after(self, int32_t at, int move) noexcept nogil
    cdef void keys_of(self, int32_t at, uint64_t* keys) noexcept nogil
    cdef void heads_of(self, int32_t at, int32_t* heads) noexcept nogil

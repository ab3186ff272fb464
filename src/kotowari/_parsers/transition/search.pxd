cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from kotowari._learn.classifier cimport Templates
from kotowari._parsers.parser cimport ParserWord

cdef enum Move:
    SHIFT  # the next word of the queue goes on the stack, as a tree of its own
    LEFT  # the second tree on the stack becomes a dependent of the top one
    RIGHT  # the top tree becomes a dependent of the second
    MOVES

# The top tree of a stack, and how it came to be. States share the rest of their stacks.
cdef struct ParserState:
    int32_t previous  # the state before the last move
    int32_t below  # the state whose top tree is this one's second; state 0 has none
    int32_t root, start  # the tree's root, and its first word
    int32_t next  # the first word of the queue
    int32_t left, second_left, right, second_right  # the root's outermost children, or NO_WORD
    uint32_t left_tags, right_tags  # a bit for the coarse tag of each child
    uint8_t lefts, rights  # how many children, up to 4
    uint8_t move  # the last one
    bint is_gold  # whether every move so far was the gold one
    int32_t loss  # how many were errors
    float score


cdef class MoveWeights:
    cdef void prefetch(self, const uint64_t* keys, size_t count) noexcept nogil
    cdef void score_moves(self, const uint64_t* keys, size_t count, float* scores) noexcept nogil


@cython.final
cdef class Beam:
    cdef Templates templates
    cdef MoveWeights weights
    cdef size_t width
    cdef float margin
    cdef const ParserWord* words
    cdef int32_t count
    cdef vector[int32_t] symbols_before  # by word
    cdef vector[ParserState] states
    cdef size_t first  # the states from here on are the beam, the best first
    cdef vector[uint64_t] keys  # of the features of each state in the beam
    cdef vector[pair[float, int32_t]] ranked  # cost, and place in the beam * MOVES + move

    cdef int begin(self, const ParserWord* words, int32_t count) except -1 nogil
    cdef int advance(self, const int32_t* gold_heads, int gold_move) except -1 nogil
    cdef ParserState after(self, int32_t at, int move) noexcept nogil
    cdef void keys_of(self, int32_t at, uint64_t* keys) noexcept nogil
    cdef void heads_of(self, int32_t at, int32_t* heads) noexcept nogil
    cdef int _score_successors(self, const int32_t* gold_heads, int gold_move) except -1 nogil

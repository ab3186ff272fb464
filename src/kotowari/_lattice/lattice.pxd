cimport cython
from libc.stdint cimport int16_t, int32_t, int64_t, uint16_t, uint32_t
from libcpp.utility cimport pair
from libcpp.vector cimport vector

cdef enum:
    BOUNDARY = -2  # as an entry: the start or end of a line, which is not a token
    IMPOSSIBLE = 0x3FFFFFFF  # as the cost of a step
    LAST_RESORT = 1 << 28  # as the cost of a word: take it only where there is no other path

cdef struct Word:
    int32_t begin
    int32_t end
    int32_t resume  # where the next word begins: after any space that follows
    int32_t entry
    int32_t cost
    uint16_t tag
    uint16_t flags
    uint16_t left  # contexts in a matrix of pair costs; 0 at a boundary
    uint16_t right
    uint32_t symbol  # in a language model; 0 at a boundary

# A word together with the scorer's state after it, and the best way there.
cdef struct Node:
    Word word
    uint32_t state
    int64_t total
    int32_t back
    int32_t sibling  # the next node with the same `resume`

cdef struct Path:
    vector[Word] words
    int64_t cost


cdef inline Word boundary_at(int32_t position) noexcept nogil:
    return Word(position, position + 1, position + 1, BOUNDARY, 0, 0, 0, 0, 0, 0)


cdef tuple summary(const Path* path)


cdef class Scorer:
    cdef readonly uint32_t start_state
    cdef public uint32_t beam  # how many states go on from each position; 0 for all
    cdef public int32_t margin  # how far a node may trail the best at its position; 0 for any
    cdef const int16_t* matrix  # set where the cost of a step is matrix[left * width + state]
    cdef size_t width

    cdef int reset(self) except -1 nogil
    cdef int make_room(self, size_t steps) except -1 nogil
    cdef int32_t step(self, uint32_t state, const Word* word, uint32_t* after) noexcept nogil


@cython.final
cdef class MatrixScorer(Scorer):
    cdef const int16_t[::1] costs


@cython.final
cdef class Lattice:
    cdef Scorer scorer
    cdef int32_t length
    cdef vector[Node] nodes
    cdef vector[int32_t] ending  # by position: the first node that resumes there, or -1
    cdef vector[int64_t] least  # by position: the lowest total there, if the scorer has a margin
    cdef vector[pair[int64_t, int32_t]] live  # total and index of the nodes at one position
    cdef vector[uint32_t] live_states
    cdef size_t tidy_at
    cdef int32_t horizon  # no node resumes beyond it

    cdef int begin(self, int32_t length, bint keep_all) except -1 nogil
    cdef int extend(self, const Word* words, size_t count) except -1 nogil
    cdef int finish(self) except -1 nogil
    cdef int best(self, Path* path) except -1 nogil
    cdef int near_best(self, int64_t slack, vector[Word]* words) except -1 nogil
    cdef double total_cost(self, double nat) except? -1 nogil

    cdef inline bint reaches(self, int32_t position) noexcept nogil:
        return self.ending[position] >= 0

    cdef int _gather(self, int32_t position) except -1 nogil
    cdef int _insert_by_matrix(self, const Word* words, size_t count) except -1 nogil
    cdef int _insert_by_steps(self, const Word* word) except -1 nogil
    cdef int _add(self, const Word* word, uint32_t state, int64_t total, int32_t back) \
        except -1 nogil
    cdef int _forget_dead_ends(self, int32_t position) except -1 nogil

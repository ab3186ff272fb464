cimport cython
from libc.stdint cimport int32_t, int64_t, uint16_t, uint32_t
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from kotowari._store.narrow cimport NarrowArray

cdef enum:
    BOS_EOS = -2  # as an entry: the start or end of a sentence, which is not a token
    IMPOSSIBLE = 0x3FFFFFFF  # as the cost of a step
    LAST_RESORT = 1 << 28  # as the cost of a word: take it only where there is no other path

cdef struct LatticeWord:
    int32_t begin
    int32_t end
    int32_t resume  # where the next word begins: after any space that follows
    int32_t entry  # the method's own index of the word, mostly into its lexicon; or BOS_EOS
    int32_t cost
    uint16_t tag
    uint16_t flags
    uint16_t left_id  # in a matrix of connection costs; 0 at BOS and EOS
    uint16_t right_id
    uint32_t symbol  # in a language model; 0 at BOS and EOS

# A word together with the scorer's state after it, and the best way there.
cdef struct Node:
    LatticeWord word
    uint32_t state
    int64_t total  # the cost of the best path up to here, this word included
    int32_t back  # the node before on that path, or -1
    int32_t sibling  # the next node with the same `resume`

# A node that words may follow, as a matrix sees it.
cdef struct Arrival:
    int64_t ranked_total
    uint32_t state
    int32_t node

cdef struct Path:
    vector[LatticeWord] words
    int64_t cost


cdef inline LatticeWord lattice_word(int32_t begin, int32_t end, int32_t resume, int32_t entry,
                                     uint16_t tag) noexcept nogil:
    """A word that is not scored yet."""
    return LatticeWord(begin=begin, end=end, resume=resume, entry=entry, cost=0, tag=tag, flags=0,
                       left_id=0, right_id=0, symbol=0)


cdef inline LatticeWord bos_eos_at(int32_t position) noexcept nogil:
    return lattice_word(begin=position, end=position + 1, resume=position + 1, entry=BOS_EOS, tag=0)


cdef tuple cost_and_entries(const Path* path)


cdef class Scorer:
    cdef readonly uint32_t start_state
    cdef public uint32_t beam  # how many states go on from each position; 0 for all
    cdef public int32_t margin  # how far a node may trail the best at its position; 0 for any
    cdef NarrowArray matrix  # None, unless the cost of a step is its `connection_cost`
    cdef size_t width

    cdef int reset(self) except -1 nogil
    cdef int make_room(self, size_t steps) except -1 nogil
    cdef int32_t step(self, uint32_t state, const LatticeWord* word, uint32_t* after) noexcept nogil

    cdef inline int32_t connection_cost(self, uint32_t right_id, uint32_t left_id) noexcept nogil:
        return self.matrix.signed_at(left_id * self.width + right_id)


@cython.final
cdef class MatrixScorer(Scorer):
    pass


@cython.final
cdef class Lattice:
    cdef Scorer scorer
    cdef int32_t length
    cdef vector[Node] nodes
    cdef vector[int32_t] ending  # by position: the first node that resumes there, or -1
    cdef vector[int64_t] best_totals  # by position; kept only if the scorer has a margin
    # The nodes that a word at one position may follow, as (total, index), and their states.
    cdef vector[pair[int64_t, int32_t]] predecessors
    cdef vector[uint32_t] predecessor_states
    cdef vector[Arrival] arrivals
    cdef size_t collect_at  # the number of nodes at which dead ends are next dropped
    cdef int32_t horizon  # no node resumes beyond it

    cdef int begin(self, int32_t length, bint keep_all) except -1 nogil
    cdef int extend(self, const LatticeWord* words, size_t count) except -1 nogil
    cdef int finish(self) except -1 nogil
    cdef int best(self, Path* path) except -1 nogil
    cdef int near_best(self, int64_t slack, vector[LatticeWord]* words) except -1 nogil
    cdef double total_cost(self, double nat) except? -1 nogil

    cdef inline bint reaches(self, int32_t position) noexcept nogil:
        return self.ending[position] >= 0

    cdef int _gather(self, int32_t position) except -1 nogil
    cdef int _insert_by_matrix(self, const LatticeWord* words, size_t count) except -1 nogil
    cdef int _insert_by_steps(self, const LatticeWord* word) except -1 nogil
    cdef int _add(self, const LatticeWord* word, uint32_t state, int64_t total, int32_t back) \
        except -1 nogil
    cdef int _forget_dead_ends(self, int32_t position) except -1 nogil

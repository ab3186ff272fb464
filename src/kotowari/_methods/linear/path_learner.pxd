cimport cython
from libc.stdint cimport int32_t, int64_t, uint16_t, uint32_t
from libcpp.vector cimport vector

from kotowari._lattice.lattice cimport Lattice, LatticeWord, Path, Scorer
from kotowari._learn.learner cimport Learner

# Losses, in eighths of a wrong word.
cdef enum:
    LOSS_UNIT = 8
    GROUP_LOSS = 6  # the right span, with a tag of another group
    FORM_LOSS = 4  # the right span, with another tag of the right group
    MAX_LOSS = 1000

cdef enum:
    NO_GOLD_WORD = -1

# How a candidate compares with the corpus.
cdef struct GoldMatch:
    int32_t loss
    int32_t gold_word  # the one with its span, counted over the whole corpus; or NO_GOLD_WORD

# The lattice of one example, as a range of `PathLearner.words`.
cdef struct StoredLattice:
    size_t first_word
    size_t stop_word
    int32_t length
    int32_t fold


@cython.final
cdef class _ConnectionScorer(Scorer):
    cdef Learner learner
    cdef const uint32_t[:, ::1] as_left, as_right

    cdef int add_features(self, uint16_t left, uint16_t right, float sign) except -1 nogil


@cython.final
cdef class PathLearner:
    cdef Learner learner
    cdef _ConnectionScorer connections
    cdef Lattice lattice
    cdef const uint16_t[::1] entry_connection_ids, unknown_connection_ids
    cdef vector[StoredLattice] examples
    # For the candidates of all examples. A stored word's `entry` is its index in these three.
    cdef vector[LatticeWord] words
    cdef vector[GoldMatch] gold_matches
    cdef vector[size_t] feature_offsets
    cdef vector[uint32_t] features  # append a word's features here, then call end_word

    cdef int end_word(self, LatticeWord word, GoldMatch match) except -1
    cdef int end_example(self, int32_t length, int32_t fold) except -1
    cdef void _set_word_costs(self, StoredLattice example) noexcept nogil
    cdef int64_t _decode(self, StoredLattice example, int32_t cost_per_loss,
                         vector[LatticeWord]* scratch, Path* path) except -1 nogil
    cdef int _add_features(self, const Path* path, float sign) except -1 nogil

cimport cython
from libc.stdint cimport int32_t, uint32_t
from libcpp.vector cimport vector

from kotowari._lattice.lattice cimport Lattice, Scorer, Word
from kotowari._learn.key_map cimport KeyMap
from kotowari._parsers.structural.model cimport ENDS, MAX_TREES, Mixture, StructuralModel, Tree

cdef enum:
    TAKES_ALL = MAX_TREES + 1  # as a word's `left`, which is otherwise how many trees it takes
    CACHED_ROWS = 256

cdef struct Row:
    Tree last
    uint32_t rest  # the state of the trees before it
    int32_t size

# What a row's steps share.
cdef struct Outlook:
    uint32_t state
    uint32_t ready  # a bit for each of `kinds` that is set
    Tree trees[MAX_TREES]
    uint32_t rests[MAX_TREES + 1]  # by number taken
    double chances[ENDS + 1]
    Mixture kinds[MAX_TREES + 1]


@cython.final
cdef class RowScorer(Scorer):
    cdef StructuralModel model
    cdef vector[Row] rows  # by state
    cdef KeyMap states
    cdef vector[Outlook] outlooks

    cdef Outlook* _outlook(self, uint32_t state) noexcept nogil


cdef int add_choices(Word word, bint is_last, vector[Word]* words) except -1 nogil
cdef int best_tree(Lattice lattice, const vector[uint32_t]& symbols, int32_t* heads) except -1 nogil

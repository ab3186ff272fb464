cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._learn.key_map cimport KeyMap

cdef enum:
    MAX_TREES = 10
    VIEWS = 6  # NN, NP, NL, PP, PL, LL: each backs off to the one before, and NN to uniform
    BUCKETS = 12
    ENDS = MAX_TREES + 1  # as a number of trees taken: the sentence ends

# How many trees a morpheme takes is decided tree by tree, from the right.
cdef enum Answer:
    LEAVE
    TAKE
    END  # of the sentence, where the row is one tree

# What is predicted. A morpheme takes up to three draws, which keeps each of them dense.
cdef enum Draw:
    TAKEN
    KIND  # its coarse tag
    WORD  # which lexicalised word of that kind it is, if any
    REST  # which of the others, whatever the trees
    DRAWS

# A tree is seen only as its root and the root's children.
cdef struct Tree:
    uint32_t root
    uint32_t child_words, child_tags  # hashes

cdef struct History:
    uint64_t views[VIEWS]

# How much each view of a history weighs for each count that it gives an outcome.
cdef struct Mixture:
    History history
    float shares[VIEWS]
    float rest
    int depth  # the views from this one on were never seen

cdef struct Event:
    History history
    uint32_t draw, outcome, choices


@cython.final
cdef class StructuralModel:
    cdef readonly KeyMap counts
    cdef vector[float] weights  # by draw, view and bucket of the history's count
    cdef vector[uint32_t] tags, kinds  # by symbol: its tag in a history, and its coarse tag
    cdef vector[uint32_t] kind_sizes, lexical_sizes  # by kind
    cdef vector[uint8_t] is_lexical  # by symbol

    cdef void toggle(self, uint32_t symbol) noexcept
    cdef Tree grown(self, uint32_t root, const Tree* children, int count) noexcept nogil
    cdef History view(self, const Tree* trees, int count, uint32_t draw) noexcept nogil
    cdef Event question(self, const Tree* trees, int size, int taken) noexcept nogil
    cdef int word_events(self, const History* trees, uint32_t symbol, Event* found) noexcept nogil
    cdef double word_chance(self, const Mixture* kinds, uint32_t symbol) noexcept nogil
    cdef void taken_chances(self, const Tree* trees, int size, double* chances) noexcept nogil
    cdef void mix_for(self, const History* history, uint32_t draw, Mixture* found) noexcept nogil
    cdef double chance(self, const Mixture* mixture, uint32_t outcome,
                       uint32_t choices) noexcept nogil
    cdef int events(self, const vector[uint32_t]& symbols, const vector[int32_t]& heads,
                    vector[Event]* found) except -1 nogil
    cdef int count(self, const vector[Event]& events, int32_t step) except -1 nogil

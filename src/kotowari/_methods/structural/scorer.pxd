cimport cython
from libc.stdint cimport int32_t, uint32_t
from libcpp.vector cimport vector

from kotowari._lattice.lattice cimport Lattice, LatticeWord, Scorer
from kotowari._methods.structural.model cimport (
    EOS, MAX_TREES, Mixture, PartialTree, StructuralModel,
)
from kotowari._store.key_map cimport KeyMap

# A state of the scorer. State 0 is the empty stack.
cdef struct TreeStack:
    PartialTree top
    uint32_t below  # the state that has the other trees
    int32_t size

# What all the steps from one state share.
cdef struct ExpandedStack:
    uint32_t state
    PartialTree trees[MAX_TREES]  # from the bottom
    # By the number of trees taken:
    uint32_t remaining[MAX_TREES + 1]  # the state that has the trees not taken
    double probabilities[EOS + 1]
    Mixture classes[MAX_TREES + 1]  # each is made when it is first needed
    uint32_t has_classes  # a bit for each that is made


@cython.final
cdef class StructuralScorer(Scorer):
    cdef StructuralModel model
    cdef vector[TreeStack] stacks  # by state
    cdef KeyMap states  # by the hash of a stack
    cdef vector[ExpandedStack] cache

    cdef ExpandedStack* _expand(self, uint32_t state) noexcept nogil
    cdef uint32_t _push(self, uint32_t below, PartialTree top) noexcept nogil


cdef int add_actions(LatticeWord word, bint is_last, vector[LatticeWord]* words) except -1 nogil
cdef int best_tree(Lattice lattice, const vector[uint32_t]& symbols, int32_t* heads) except -1 nogil

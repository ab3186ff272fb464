cimport cython
from libc.stdint cimport int32_t, uint16_t, uint32_t
from libcpp.vector cimport vector

from kotowari._lattice.lattice cimport Scorer

cdef enum:
    MAX_COMPONENTS = 4

# One class n-gram model of a mixture.
cdef struct MixtureComponent:
    void* table  # an NgramTable over classes, kept alive by the model
    const uint32_t* classes  # by word
    const uint16_t* word_costs  # by word, given its class
    int32_t weight_cost

# The state of each NgramTable. All are 0 at BOS.
cdef struct MixtureState:
    uint32_t components[MAX_COMPONENTS]
    uint32_t characters  # of a character LM, if the scorer runs one beside the mixture
    uint32_t right_id  # likewise, for a matrix of connection costs

cdef int32_t cost_of_sum(int32_t one, int32_t other) noexcept nogil


@cython.final
cdef class LanguageModel:
    cdef MixtureComponent components[MAX_COMPONENTS]  # in the order of their names
    cdef int component_count
    cdef readonly uint32_t word_count
    cdef list owned  # what the components point into

    cdef int32_t step(self, uint32_t word, MixtureState* state) noexcept nogil


cdef class ModelScorer(Scorer):
    cdef LanguageModel model
    cdef vector[MixtureState] states  # by the number that the lattice knows them by
    cdef vector[uint32_t] buckets  # a hash table of those numbers, each plus one

    cdef uint32_t _number_of(self, const MixtureState* state) noexcept nogil

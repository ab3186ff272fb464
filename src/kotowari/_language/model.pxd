cimport cython
from libc.stdint cimport int32_t, uint16_t, uint32_t
from libcpp.vector cimport vector

from kotowari._lattice.lattice cimport Scorer

cdef enum:
    MAX_PARTS = 4

cdef struct Part:
    void* table  # an NgramTable, kept alive by the model
    const uint32_t* classes
    const uint16_t* word_costs
    int32_t weight_cost

cdef struct History:
    uint32_t states[MAX_PARTS + 1]  # the last is for a subclass of ModelScorer

cdef int32_t either(int32_t one, int32_t other) noexcept nogil


@cython.final
cdef class LanguageModel:
    cdef Part parts[MAX_PARTS]
    cdef int part_count
    cdef readonly uint32_t word_count
    cdef list owned

    cdef int32_t step(self, uint32_t word, History* history) noexcept nogil


cdef class ModelScorer(Scorer):
    cdef LanguageModel model
    cdef vector[History] histories  # by state
    cdef vector[uint32_t] slots  # a hash table of states, each plus one

    cdef uint32_t _state_of(self, const History* history) noexcept nogil

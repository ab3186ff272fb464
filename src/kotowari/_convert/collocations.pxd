cimport cython
from libc.stdint cimport int32_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._lattice.lattice cimport LatticeWord
from kotowari._learn.weights cimport WeightTable

# The stems of a path's content words next to one position; 0 where none is near.
cdef struct Neighbours:
    uint64_t before  # of the last that ends by it
    uint64_t after  # of the first that begins from it


@cython.final
cdef class CollocationModel:
    cdef WeightTable gains
    cdef float exponent

    cdef int32_t cost(self, const LatticeWord* word, uint64_t stem,
                      const vector[Neighbours]& neighbours) noexcept nogil


cdef uint64_t stem_of(const uint32_t* text, const uint32_t* end) noexcept nogil
cdef void place_neighbour(const LatticeWord* word, uint64_t stem,
                          vector[Neighbours]* neighbours) noexcept nogil

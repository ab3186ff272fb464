cimport cython
from libc.stdint cimport int16_t, int32_t, uint16_t
from libcpp.vector cimport vector

from kotowari._lattice.lattice cimport Lattice, LatticeWord, MatrixScorer, Path


cdef int fill(Lattice lattice, const vector[LatticeWord]& words, int32_t length,
              bint keep_all) except -1 nogil
cdef int prune(Lattice lattice, vector[LatticeWord]* scored, int32_t length, int32_t margin,
               vector[LatticeWord]* words, Path* best) except -1 nogil


@cython.final
cdef class ClassBigrams:
    cdef MatrixScorer scorer
    cdef const uint16_t[::1] classes
    cdef const int16_t[::1] word_costs

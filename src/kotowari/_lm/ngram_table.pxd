cimport cython
from libc.stdint cimport int32_t, uint32_t, uint64_t

from kotowari._store.narrow cimport NarrowArray

cdef enum:
    NAT = 1024  # the cost of a probability of 1/e
    MAX_ORDER = 8


@cython.final
cdef class NgramTable:
    cdef readonly uint32_t symbol_count
    cdef readonly int order
    cdef uint32_t starts[MAX_ORDER + 2]  # by order: its first node
    cdef NarrowArray costs  # by node
    cdef NarrowArray symbols  # by node from the first bigram: its last symbol
    cdef NarrowArray suffixes  # by history from the first trigram: it without its first
    cdef NarrowArray children  # by history: the first node that extends it
    cdef NarrowArray backoffs  # by history
    cdef const uint64_t[::1] predecessors  # by symbol: bit `s % 64` is set if s may precede it

    cdef int32_t step(self, uint32_t state, uint32_t symbol, uint32_t* after) noexcept nogil

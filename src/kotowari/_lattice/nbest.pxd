cimport cython
from libc.stdint cimport int32_t, int64_t
from libcpp.queue cimport priority_queue
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from kotowari._lattice.lattice cimport Lattice, Path

# The end of a path, from `node` on.
cdef struct Tail:
    int32_t node
    int64_t rest  # the tail after `node`, or -1
    int64_t cost  # of all that follows `node`


@cython.final
cdef class PathRanking:
    cdef Lattice lattice
    cdef vector[Tail] tails
    cdef priority_queue[pair[int64_t, int64_t]] agenda  # minus the whole path's cost; the tail

    cdef int next(self, Path* path) except -1 nogil
    cdef int _offer(self, int32_t node, int64_t rest) except -1 nogil

cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t
from libcpp.queue cimport priority_queue
from libcpp.unordered_set cimport unordered_set
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from kotowari._lattice.lattice cimport Lattice, LatticeWord, Path

# The end of a path, from `node` on.
cdef struct Tail:
    int32_t node
    int64_t rest  # the tail after `node`, or -1
    int64_t cost  # of all that follows `node`
    uint64_t signature  # by the PathSignature, if there is one


cdef class PathSignature:
    cdef uint64_t prepend(self, const LatticeWord* word, uint64_t rest) noexcept nogil


@cython.final
cdef class PathRanking:
    cdef PathSignature signature
    cdef unordered_set[uint64_t] expanded  # hashes of a node with the signature of its tail
    cdef Lattice lattice
    cdef vector[Tail] tails
    cdef priority_queue[pair[int64_t, int64_t]] agenda  # minus the whole path's cost; the tail

    cdef int next(self, Path* path) except -1 nogil
    cdef int _offer(self, int32_t node, int64_t rest) except -1 nogil

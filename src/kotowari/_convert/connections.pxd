cimport cython
from libc.stdint cimport int16_t, int32_t, uint16_t, uint32_t

from kotowari._lattice.lattice cimport MatrixScorer


@cython.final
cdef class ConnectionModel:
    cdef MatrixScorer scorer
    cdef const uint16_t[::1] left_ids, right_ids  # by tag, for a word that has none of its own
    cdef int32_t unknown_cost  # the word cost of such a word

    cdef inline int16_t cost(self, uint32_t right_id, uint32_t left_id) noexcept nogil:
        return self.scorer.connection_cost(right_id, left_id)

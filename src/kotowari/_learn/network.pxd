cimport cython
from libc.stdint cimport int16_t, int32_t, uint64_t

from kotowari._learn.classifier cimport Templates
from kotowari._learn.weights cimport WeightTable


@cython.final
cdef class Network:
    cdef Templates templates  # or None
    cdef WeightTable table
    cdef const int16_t[::1] output

    cdef int32_t score(self, const uint64_t* attributes) noexcept nogil

from libc.stdint cimport int32_t
from libcpp.vector cimport vector

cdef enum:
    REACH = 11  # buckets of distance on each side

cdef struct Chart:
    vector[float] scores
    vector[int32_t] splits

cpdef int distance_bucket(int offset) noexcept nogil
cdef int best_tree(const float* arcs, int32_t count, int32_t* heads, Chart* chart) except -1 nogil

cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._learn.weights cimport WeightTable

cdef enum:
    MAX_ATTRIBUTES = 128  # attribute 0 is never used
    MAX_TEMPLATES = 160
    MAX_COLUMNS = 256
    SCORE_UNIT = 256


@cython.final
cdef class Templates:
    cdef vector[uint8_t] slots
    cdef vector[uint8_t] used
    cdef readonly size_t count

    cdef void keys(self, const uint64_t* attributes, uint64_t* keys) noexcept nogil


@cython.final
cdef class Classifier:
    cdef Templates templates
    cdef WeightTable table
    cdef readonly uint32_t classes

    cdef void scores(self, const uint64_t* attributes, int32_t* scores) noexcept nogil
    cdef uint32_t best(self, const uint64_t* attributes) noexcept nogil

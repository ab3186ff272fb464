cimport cython
from libc.stdint cimport int32_t, uint8_t
from libcpp.vector cimport vector

# The working memory of a product.
cdef struct QuantisedRows:
    vector[uint8_t] values
    vector[float] scales

cdef void lstm_cell(const float* from_input, const float* from_state, float* cell, float* state,
                    size_t size) noexcept nogil


@cython.final
cdef class Int8Layer:
    cdef readonly size_t inputs, outputs
    cdef const uint8_t[::1] weights
    cdef const int32_t[::1] offsets
    cdef const uint8_t[::1] scales, biases  # floats

    cdef int apply(self, const float* rows, size_t count, float* results,
                   QuantisedRows* scratch) except -1 nogil

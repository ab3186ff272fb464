"""Range checks on whole arrays, made once so that kernels need none."""

from libc.stdint cimport uint8_t, uint16_t, uint32_t

ctypedef fused index_t:
    uint8_t
    uint16_t
    uint32_t


cdef uint32_t _largest(const index_t[::1] values) noexcept nogil:
    cdef index_t most = 0
    cdef Py_ssize_t i
    for i in range(values.shape[0]):
        most = max(most, values[i])
    return most


def all_below(values, limit):
    if not len(values):
        return True
    if values.itemsize == 1:
        return _largest[uint8_t](values) < limit
    if values.itemsize == 2:
        return _largest[uint16_t](values) < limit
    return _largest[uint32_t](values) < limit


def ascending(const uint32_t[::1] values):
    cdef Py_ssize_t i
    for i in range(1, values.shape[0]):
        if values[i] < values[i - 1]:
            return False
    return True

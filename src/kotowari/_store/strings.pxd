from libc.stdint cimport uint8_t, uint32_t


cdef class Strings:
    cdef const uint8_t[::1] utf8
    cdef const uint32_t[::1] offsets

    cdef str at(self, uint32_t index)

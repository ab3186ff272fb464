from libc.stdint cimport uint8_t, uint32_t

from kotowari._store.narrow cimport NarrowArray


cdef class Strings:
    cdef const uint8_t[::1] utf8
    cdef NarrowArray offsets

    cdef str at(self, uint32_t index)

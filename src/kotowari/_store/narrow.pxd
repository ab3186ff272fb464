cimport cython
from libc.stdint cimport int8_t, int16_t, int32_t, uint8_t, uint16_t, uint32_t


@cython.final
cdef class NarrowArray:
    cdef const uint8_t[::1] stored
    cdef const uint8_t* bytes
    cdef size_t size
    cdef int width  # bytes for each number
    cdef int32_t step  # what a number of one byte is multiplied by

    cdef inline uint32_t at(self, size_t index) noexcept nogil:
        if self.width == 1:
            return self.bytes[index] * self.step
        if self.width == 2:
            return (<const uint16_t*>self.bytes)[index]
        if self.width == 3:
            return self.bytes[index] | self.bytes[self.size + index] << 8 \
                | self.bytes[2 * self.size + index] << 16
        return (<const uint32_t*>self.bytes)[index]

    cdef inline int32_t signed_at(self, size_t index) noexcept nogil:
        """Of an array of int16."""
        if self.width == 1:
            return <int8_t>self.bytes[index] * self.step
        return (<const int16_t*>self.bytes)[index]

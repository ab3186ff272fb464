cimport cython
from libc.stdint cimport int16_t, uint32_t, uint64_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

cdef extern from *:
    """
    #if defined(__GNUC__)
    #define kotowari_prefetch(address) __builtin_prefetch(address)
    #else
    #define kotowari_prefetch(address) ((void)0)
    #endif
    """
    void prefetch "kotowari_prefetch" (const void* address) noexcept nogil

cdef enum:
    MARK_WIDTH = 2  # a slot starts with a 32-bit mark of its key, or 0 where it is empty


# Stored models depend on these three functions.
cdef inline uint64_t mix(uint64_t key, uint64_t value) noexcept nogil:
    """Fold one more value into a feature's key. A key starts as its template's number."""
    key = (key * 0xD6E8FEB86659FD93ULL + value + 1) * 0x9E3779B97F4A7C15ULL
    return key ^ (key >> 32)


cdef inline uint32_t mark_of(uint64_t key) noexcept nogil:
    return <uint32_t>key | 1


cdef inline size_t home_of(uint64_t key, uint64_t homes) noexcept nogil:
    return (key >> 32) * homes >> 32


@cython.final
cdef class WeightTable:
    cdef const int16_t[::1] slots
    cdef vector[int16_t] zeros
    cdef readonly size_t width
    cdef uint64_t homes

    cdef inline void prefetch(self, uint64_t key) noexcept nogil:
        """Start loading a row that will be wanted soon."""
        prefetch(&self.slots[home_of(key, self.homes) * (self.width + MARK_WIDTH)])

    cdef inline const int16_t* row(self, uint64_t key) noexcept nogil:
        """The `width` weights of a feature; zeros for one that was never learned."""
        cdef size_t stride = self.width + MARK_WIDTH
        cdef const int16_t* slot = &self.slots[home_of(key, self.homes) * stride]
        cdef uint32_t mark
        while True:
            memcpy(&mark, slot, sizeof(mark))
            if mark == mark_of(key):
                return slot + MARK_WIDTH
            if not mark:
                return self.zeros.data()
            slot += stride

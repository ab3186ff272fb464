cimport cython
from libc.stdint cimport int16_t, int32_t, uint16_t, uint32_t, uint64_t, uintptr_t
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


# Stored models depend on these functions.
cdef inline uint64_t mix(uint64_t key, uint64_t value) noexcept nogil:
    """Fold one more value into a feature's key. A key starts as its template's number."""
    key = (key * 0xD6E8FEB86659FD93ULL + value + 1) * 0x9E3779B97F4A7C15ULL
    return key ^ (key >> 32)


cdef inline uint32_t mark_of(uint64_t key) noexcept nogil:
    return <uint32_t>key | 1


cdef inline size_t home_of(uint64_t key, uint64_t homes) noexcept nogil:
    return (key >> 32) * homes >> 32


cdef inline size_t steered(uint64_t key, uint16_t pilot, uint64_t homes) noexcept nogil:
    return home_of((key + pilot) * 0x9E3779B97F4A7C15ULL * (2 * <uint64_t>pilot + 1), homes)


@cython.final
cdef class WeightTable:
    cdef const int16_t[::1] slots
    cdef const uint16_t[::1] pilot_array
    cdef const uint16_t* pilots  # NULL in a table that probes
    cdef vector[int16_t] zeros
    cdef readonly size_t width
    cdef uint64_t homes, buckets

    cdef const int16_t* _probe(self, uint64_t key) noexcept nogil
    cdef void find(self, const uint64_t* keys, size_t count, const int16_t** slots) noexcept nogil

    cdef inline const int16_t* slot(self, uint64_t key) noexcept nogil:
        """Where a key's row is, if it has one. It starts loading, for `checked` to read later."""
        if not self.pilots:
            return self._probe(key)
        cdef size_t at = steered(key, self.pilots[home_of(key, self.buckets)], self.homes)
        cdef const int16_t* slot = &self.slots[at * (self.width + MARK_WIDTH)]
        prefetch(slot)
        return slot

    cdef inline const int16_t* checked(self, const int16_t* slot, uint64_t key) noexcept nogil:
        """The `width` weights of a feature; zeros for one that was never learned.

        Whether a key is there cannot be predicted, so this does not branch on it.
        """
        cdef uint32_t mark
        cdef uintptr_t zeros = <uintptr_t>self.zeros.data(), row = <uintptr_t>(slot + MARK_WIDTH)
        memcpy(&mark, slot, sizeof(mark))
        return <const int16_t*>(zeros ^ (zeros ^ row) & -<uintptr_t>(mark == mark_of(key)))

    cdef inline int32_t total(self, const uint64_t* keys, size_t count,
                              const int16_t** slots) noexcept nogil:
        """The sum of the first weights in the slots that `find` gave."""
        cdef int32_t result = 0
        cdef uint32_t mark
        cdef size_t k
        for k in range(count):
            memcpy(&mark, slots[k], sizeof(mark))
            result += slots[k][MARK_WIDTH] & -<int32_t>(mark == mark_of(keys[k]))
        return result

    cdef inline void prefetch(self, uint64_t key) noexcept nogil:
        self.slot(key)

    cdef inline const int16_t* row(self, uint64_t key) noexcept nogil:
        return self.checked(self.slot(key), key)

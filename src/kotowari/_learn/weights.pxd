cimport cython
from libc.stdint cimport int16_t, int32_t, uint16_t, uint32_t, uint64_t, uintptr_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

from kotowari._store.hashing cimport prefetch as load_soon

cdef enum:
    # A slot starts with a 32-bit fingerprint of its key, or 0 where it is empty. A table with one
    # weight in a row may keep only the low 16 bits.
    FINGERPRINT_WIDTH = 2


# Stored models depend on these functions.
cdef inline uint32_t fingerprint_of(uint64_t key) noexcept nogil:
    return <uint32_t>key | 1


cdef inline size_t bucket_for(uint64_t key, uint64_t buckets) noexcept nogil:
    return (key >> 32) * buckets >> 32


cdef inline size_t piloted_slot(uint64_t key, uint16_t pilot, uint64_t slot_count) noexcept nogil:
    return bucket_for((key + pilot) * 0x9E3779B97F4A7C15ULL * (2 * <uint64_t>pilot + 1), slot_count)


@cython.final
cdef class WeightTable:
    cdef const int16_t[::1] slots
    cdef const uint16_t[::1] pilot_array
    cdef const uint16_t* pilots  # NULL in a table that probes
    cdef vector[int16_t] zeros
    cdef readonly size_t width
    cdef uint64_t slot_count, buckets
    cdef size_t fingerprint_width
    cdef uint32_t fingerprint_mask

    cdef const int16_t* _probe(self, uint64_t key) noexcept nogil
    cdef void find(self, const uint64_t* keys, size_t count, const int16_t** slots) noexcept nogil

    cdef inline const int16_t* slot(self, uint64_t key) noexcept nogil:
        """Where a key's row is, if it has one. It starts loading, for `checked` to read later."""
        if not self.pilots:
            return self._probe(key)
        cdef uint16_t pilot = self.pilots[bucket_for(key, self.buckets)]
        cdef size_t at = piloted_slot(key, pilot, self.slot_count)
        cdef const int16_t* slot = &self.slots[at * (self.width + self.fingerprint_width)]
        load_soon(slot)
        return slot

    cdef inline bint holds(self, const int16_t* slot, uint64_t key) noexcept nogil:
        cdef uint32_t fingerprint
        memcpy(&fingerprint, slot, sizeof(fingerprint))
        return not (fingerprint ^ fingerprint_of(key)) & self.fingerprint_mask

    cdef inline const int16_t* checked(self, const int16_t* slot, uint64_t key) noexcept nogil:
        """The `width` weights of a feature; zeros for one that was never learned.

        Whether a key is there cannot be predicted, so this does not branch on it.
        """
        cdef uintptr_t zeros = <uintptr_t>self.zeros.data()
        cdef uintptr_t row = <uintptr_t>(slot + self.fingerprint_width)
        cdef uintptr_t mask = -<uintptr_t>self.holds(slot, key)
        return <const int16_t*>(zeros ^ (zeros ^ row) & mask)

    cdef inline int32_t total(self, const uint64_t* keys, size_t count,
                              const int16_t** slots) noexcept nogil:
        """The sum of the first weights in the slots that `find` gave."""
        cdef int32_t result = 0
        cdef size_t k
        for k in range(count):
            result += slots[k][self.fingerprint_width] & -<int32_t>self.holds(slots[k], keys[k])
        return result

    cdef inline void prefetch(self, uint64_t key) noexcept nogil:
        self.slot(key)

    cdef inline const int16_t* row(self, uint64_t key) noexcept nogil:
        return self.checked(self.slot(key), key)

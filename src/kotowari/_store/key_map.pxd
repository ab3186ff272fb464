cimport cython
from libc.stdint cimport int32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._store.hashing cimport prefetch as prefetch_address

cdef struct Slot:
    uint64_t key  # 0 where it is empty
    int32_t value


@cython.final
cdef class KeyMap:
    cdef vector[Slot] slots
    cdef size_t used, mask

    cdef int clear(self) except -1 nogil
    cdef int _grow(self) except -1 nogil

    cdef inline Slot* _probe(self, uint64_t key) noexcept nogil:
        cdef size_t at = key >> 8 & self.mask
        while self.slots[at].key and self.slots[at].key != key:
            at = at + 1 & self.mask
        return &self.slots[at]

    cdef inline void prefetch(self, uint64_t key) noexcept nogil:
        prefetch_address(&self.slots[key >> 8 & self.mask])

    cdef inline int32_t get(self, uint64_t key) noexcept nogil:
        """0 for a key that was never set."""
        return self._probe(key + (not key)).value

    cdef inline int32_t* at(self, uint64_t key) except NULL nogil:
        """The place of a key's value, until the next call."""
        if 2 * self.used > self.mask:
            self._grow()
        cdef Slot* slot = self._probe(key + (not key))
        self.used += not slot.key
        slot.key = key + (not key)
        return &slot.value

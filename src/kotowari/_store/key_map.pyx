"""A growing table from hashed keys to integers."""

from libcpp.algorithm cimport sort
from libcpp.utility cimport pair

from array import array

cdef enum:
    FIRST_SIZE = 256


cdef class KeyMap:
    def __init__(self, arrays=None):
        self.clear()
        if arrays is None:
            return
        cdef const uint64_t[::1] keys = arrays.get("keys", "Q")
        cdef const int32_t[::1] values = arrays.get("values", "i", length=len(keys))
        cdef Py_ssize_t i
        while self.mask < 2 * <size_t>len(keys):
            self._grow()
        for i in range(len(keys)):
            self.at(keys[i])[0] = values[i]

    cdef int clear(self) except -1 nogil:
        self.slots.assign(<size_t>FIRST_SIZE, Slot(key=0, value=0))
        self.used = 0
        self.mask = FIRST_SIZE - 1
        return 0

    cdef int _grow(self) except -1 nogil:
        cdef vector[Slot] old
        cdef Slot slot
        old.assign(2 * self.slots.size(), Slot(key=0, value=0))
        old.swap(self.slots)
        self.mask = self.slots.size() - 1
        for slot in old:
            if slot.key:
                self._probe(slot.key)[0] = slot
        return 0

    def pack(self):
        """The arrays from which an equal table is made."""
        cdef vector[pair[uint64_t, int32_t]] items
        cdef Slot slot
        for slot in self.slots:
            if slot.value:
                items.push_back(pair[uint64_t, int32_t](slot.key, slot.value))
        sort(items.begin(), items.end())
        return {
            "keys": array("Q", [item.first for item in items]),
            "values": array("i", [item.second for item in items]),
        }

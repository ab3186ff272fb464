"""A list of strings as two arrays, decoded one at a time."""

from cpython.unicode cimport PyUnicode_DecodeUTF8
from libc.string cimport memcmp


def pack_strings(strings):
    from array import array

    utf8, offsets = bytearray(), array("I", [0])
    for string in strings:
        utf8 += string.encode(errors="replace")
        offsets.append(len(utf8))
    return {"utf8": utf8, "offsets": offsets}


cdef class Strings:
    def __init__(self, arrays):
        self.utf8 = arrays.get("utf8", "B")
        self.offsets = arrays.narrow_offsets("offsets", into=len(self.utf8))

    def __len__(self):
        return <Py_ssize_t>self.offsets.size - 1

    def __getitem__(self, Py_ssize_t index):
        if not 0 <= index < <Py_ssize_t>self.offsets.size - 1:
            raise IndexError(index)
        return self.at(index)

    def bisect(self, str key):
        """As `bisect_left`, in sorted strings."""
        cdef bytes wanted = key.encode(errors="replace")
        cdef size_t start, size, middle, first = 0, stop = self.offsets.size - 1
        cdef int order
        while first < stop:
            middle = (first + stop) // 2
            start = self.offsets.at(middle)
            size = self.offsets.at(middle + 1) - start
            order = memcmp(&self.utf8[start], <const char*>wanted, min(size, <size_t>len(wanted)))
            if order < 0 or (order == 0 and size < <size_t>len(wanted)):
                first = middle + 1
            else:
                stop = middle
        return first

    cdef str at(self, uint32_t index):
        cdef uint32_t start = self.offsets.at(index), end = self.offsets.at(index + 1)
        return PyUnicode_DecodeUTF8(<char*>&self.utf8[start], end - start, "replace")

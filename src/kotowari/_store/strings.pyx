"""A list of strings as two arrays, decoded one at a time."""

from cpython.unicode cimport PyUnicode_DecodeUTF8

from array import array


def pack_strings(strings):
    utf8, offsets = bytearray(), array("I", [0])
    for string in strings:
        utf8 += string.encode(errors="replace")
        offsets.append(len(utf8))
    return {"utf8": utf8, "offsets": offsets}


cdef class Strings:
    def __init__(self, arrays):
        self.utf8 = arrays.get("utf8", "B")
        self.offsets = arrays.offsets("offsets", into=len(self.utf8))

    def __len__(self):
        return len(self.offsets) - 1

    def __getitem__(self, Py_ssize_t index):
        if not 0 <= index < len(self.offsets) - 1:
            raise IndexError(index)
        return self.at(index)

    cdef str at(self, uint32_t index):
        cdef uint32_t start = self.offsets[index], end = self.offsets[index + 1]
        return PyUnicode_DecodeUTF8(<char*>&self.utf8[start], end - start, "replace")

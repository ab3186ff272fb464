"""An array of integers that may be stored in fewer bytes than its type has, and is read in place.

Numbers of one byte count in steps: 0, 256, 512 are stored as 0, 1, 2. Numbers of three bytes are
stored as all the low bytes, then the middle ones, then the high ones, which compresses far better.
"""


cdef class NarrowArray:
    def __init__(self, values, int width=0, int32_t step=1):
        """`values` is a typed buffer, or else bytes that hold numbers of `width` bytes."""
        view = memoryview(values)
        self.stored = view.cast("B") if view.nbytes else b""
        self.bytes = &self.stored[0]
        self.width = width or view.itemsize
        self.step = step
        self.size = view.nbytes // self.width

    def __len__(self):
        return self.size

    def last(self):
        return self.at(self.size - 1) if self.size else None

    def all_below(self, limit):
        cdef uint32_t most = 0
        cdef size_t index
        for index in range(self.size):
            most = max(most, self.at(index))
        return not self.size or most < limit

    def ascends(self):
        cdef size_t index
        for index in range(1, self.size):
            if self.at(index) < self.at(index - 1):
                return False
        return True

    def widened(self, str code):
        """A copy, as an array of the struct type "h", "H" or "I"."""
        from array import array

        wide = array(code, [0]) * self.size
        cdef uint8_t[::1] raw = memoryview(wide).cast("B") if self.size else bytearray()
        cdef size_t index
        cdef bint is_long = code == "I", is_signed = code == "h"
        for index in range(self.size):
            if is_long:
                (<uint32_t*>&raw[0])[index] = self.at(index)
            else:
                (<uint16_t*>&raw[0])[index] = \
                    <uint16_t>self.signed_at(index) if is_signed else self.at(index)
        return memoryview(wide)

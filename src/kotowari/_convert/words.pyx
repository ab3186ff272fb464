"""The words of a conversion: as the search sees them, and as it gives them."""

from libc.stdint cimport uint64_t

from kotowari._lattice.lattice cimport LatticeWord
from kotowari._store.hashing cimport mix


cdef class ConvertedWord:
    """Offsets point into the input. `symbol`, and then `tail`, are its words in the language model.

    Its connection ids are 0 where they are to be those of its tag. `is_listed` says whether it is
    from a reading dictionary.
    """

    def __init__(self, Py_ssize_t start, Py_ssize_t end, text, uint32_t symbol, tuple tail=(),
                 uint16_t left_id=0, uint16_t right_id=0, bint is_listed=False):
        self.start, self.end = start, end
        self.text = text
        self.symbol, self.tail = symbol, tail
        self.left_id, self.right_id = left_id, right_id
        self.is_listed = is_listed

    @property
    def last_symbol(self):
        return self.tail[len(self.tail) - 1] if self.tail else self.symbol

    def placed(self, Py_ssize_t start, Py_ssize_t end):
        return ConvertedWord(start, end, self.text, self.symbol, self.tail, self.left_id,
                             self.right_id, self.is_listed)

    def shifted(self, Py_ssize_t offset):
        return self.placed(self.start + offset, self.end + offset)


cdef class WordTexts(PathSignature):
    """By a word's `entry`: its text's code points, and its tail. Paths differ by their texts."""

    cdef int add_utf8(self, const uint8_t* utf8, size_t size) except -1 nogil:
        cdef uint32_t code = 0
        cdef size_t at
        for at in range(size):
            if utf8[at] & 0xC0 == 0x80:
                code = code << 6 | utf8[at] & 0x3F
            else:
                code = utf8[at] & (0x7F if utf8[at] < 0x80 else 0x1F if utf8[at] < 0xE0 else 0x0F)
            if at + 1 == size or utf8[at + 1] & 0xC0 != 0x80:
                self.codes.push_back(code)
        return 0

    cdef uint64_t prepend(self, const LatticeWord* word, uint64_t rest) noexcept nogil:
        cdef uint32_t at = self.offsets[word.entry + 1]
        while at > self.offsets[word.entry]:
            at -= 1
            rest = mix(rest, self.codes[at])
        return rest

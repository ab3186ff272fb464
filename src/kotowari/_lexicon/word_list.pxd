cimport cython
from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t
from libcpp.vector cimport vector

from kotowari._lexicon.trie cimport Trie
from kotowari._text.folding cimport Letter

# A reading has a byte for each kana. The first byte for each letter of the spelling is flagged, and
# a letter that is read with the one before, as 日 in 今日, has the flag alone.
cdef enum:
    STARTS_LETTER = 0x80
    KANA_MASK = 0x7F
    LONG_MARK_BYTE = 0x5C

cdef struct Homograph:
    int32_t end
    uint16_t profile
    uint8_t reading_size
    const uint8_t* reading


cdef inline uint32_t kana_of(uint8_t byte) noexcept nogil:
    return 0x30FC if byte & KANA_MASK == LONG_MARK_BYTE else 0x3040 + (byte & KANA_MASK)


@cython.final
cdef class WordList:
    cdef Trie trie
    cdef const uint8_t[::1] records

    cdef bint _is_sound(self, size_t profiles) except -1

    cdef inline uint32_t _bucket(self, uint32_t node, bint is_too_short) noexcept nogil:
        """A node that has children keeps only the words that end at it."""
        if is_too_short and self.trie.units[node].base:
            return 0
        return self.trie.units[node].value

    cdef void load_soon(self, const Letter* first, int32_t shortest) noexcept nogil
    cdef int find(self, const Letter* letters, int32_t begin, int32_t shortest,
                  vector[Homograph]* found) except -1 nogil

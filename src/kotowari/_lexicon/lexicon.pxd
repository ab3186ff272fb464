cimport cython
from libc.stdint cimport uint8_t, uint16_t, uint32_t

from kotowari._lexicon.trie cimport Trie
from kotowari._store.narrow cimport NarrowArray
from kotowari._store.strings cimport Strings

# A lemma and a reading, as edits of the spelling, so that all forms of a word share them.
cdef struct LemmaReading:
    uint32_t lemma_tail  # the lemma is spelling[:lemma_keeps] + this string
    uint32_t reading_head  # the reading is this string + spelling[reading_skips:] in hiragana
    uint8_t lemma_keeps  # WHOLE for all of it
    uint8_t reading_skips  # likewise
    uint8_t is_last  # of those that its entry has
    uint8_t unused

cdef enum:
    WHOLE = 255


# The trie's value for a spelling. From the lowest bit: 8 for the number of its entries, 1 for
# whether it is common in the corpus, and 23 for its first entry.
cdef inline uint32_t first_entry(uint32_t value) noexcept nogil:
    return value >> 9


cdef inline uint32_t stop_entry(uint32_t value) noexcept nogil:
    return (value >> 9) + (value & 255)


cdef inline bint is_common(uint32_t value) noexcept nogil:
    return value & 256


@cython.final
cdef class Lexicon:
    cdef readonly Trie trie
    cdef readonly tuple tags
    cdef const uint16_t[::1] entry_tags
    cdef NarrowArray entry_lemma_readings  # by entry: its first in `lemma_readings`
    cdef const uint32_t[::1] raw_lemma_readings
    cdef const LemmaReading* lemma_readings
    cdef Strings strings

    cdef str lemma(self, const LemmaReading* lemma_reading, str spelling)
    cdef str reading(self, const LemmaReading* lemma_reading, str spelling)

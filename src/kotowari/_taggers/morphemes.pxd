cimport cython
from libc.stdint cimport int32_t, uint16_t, uint32_t
from libcpp.vector cimport vector

from kotowari._lattice.candidates cimport Proposer
from kotowari._lattice.lattice cimport Word
from kotowari._text.folding cimport Letter


@cython.final
cdef class Morphemes:
    cdef Proposer proposer
    cdef const uint32_t[::1] entry_words
    cdef const uint16_t[::1] entry_costs, unlisted_costs
    cdef list owned
    cdef vector[void*] spellers  # by tag

    cdef void price(self, const Letter* letters, Word* word) noexcept nogil

    cdef inline uint32_t symbol_of(self, int32_t entry, uint16_t tag) noexcept nogil:
        return self.entry_words[entry] if 0 <= entry < self.entry_words.shape[0] else tag + 1

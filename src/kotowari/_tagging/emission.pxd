cimport cython
from libc.stdint cimport int32_t, uint16_t, uint32_t
from libcpp.vector cimport vector

from kotowari._lattice.candidates cimport CandidateGenerator
from kotowari._lattice.lattice cimport LatticeWord
from kotowari._text.folding cimport Letter


@cython.final
cdef class EmissionModel:
    cdef CandidateGenerator generator
    cdef const uint32_t[::1] entry_symbols
    cdef const uint16_t[::1] entry_costs
    cdef const uint16_t[::1] unlisted_costs  # by tag: of a word's being in no lexicon
    cdef vector[void*] character_lms  # by tag, for use without the GIL
    cdef list character_lm_owners  # keeps them alive

    cdef void set_word_cost(self, const Letter* letters, LatticeWord* word) noexcept nogil

    cdef inline uint32_t symbol_of(self, int32_t entry, uint16_t tag) noexcept nogil:
        return self.entry_symbols[entry] if 0 <= entry < self.entry_symbols.shape[0] else tag + 1

cimport cython
from libc.stdint cimport int32_t, uint32_t

from kotowari._lm.ngram_table cimport NgramTable


@cython.final
cdef class CharacterLM:
    cdef NgramTable table
    cdef const uint32_t[::1] alphabet
    cdef int32_t other_cost  # of one code point among those outside the alphabet

    cdef uint32_t symbol_of(self, uint32_t code) noexcept nogil
    cdef int32_t letter(self, uint32_t* state, uint32_t code) noexcept nogil
    cdef int32_t end(self, uint32_t state) noexcept nogil

cimport cython
from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t
from libcpp.vector cimport vector

from kotowari._lattice.nbest cimport PathSignature

cdef enum:
    KATAKANA_SHIFT = 0x60  # from a hiragana's code point


cdef inline bint is_hiragana_code(uint32_t code) noexcept nogil:
    return 0x3041 <= code <= 0x3096


@cython.final
cdef class ConvertedWord:
    cdef readonly Py_ssize_t start, end
    cdef readonly object text  # a str, or the subclass of it that the caller chose
    cdef readonly uint32_t symbol
    cdef readonly tuple tail
    cdef readonly uint16_t left_id, right_id
    cdef readonly bint is_listed


@cython.final
cdef class WordTexts(PathSignature):
    cdef vector[uint32_t] offsets, codes
    cdef vector[uint32_t] tail_offsets, tail_words

    cdef int add_utf8(self, const uint8_t* utf8, size_t size) except -1 nogil

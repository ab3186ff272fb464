from libc.stdint cimport uint64_t

from kotowari._readings.search cimport Option
from kotowari._readings.text cimport ReaderText

cdef enum:
    GENERAL_KEYS = 14
    CONTEXT_KEYS = 14
    OPTION_KEYS = GENERAL_KEYS + CONTEXT_KEYS


cdef uint64_t word_key(ReaderText text, const Option* option) noexcept nogil
cdef void general_keys(ReaderText text, const Option* option, uint64_t word,
                       uint64_t* keys) noexcept nogil
cdef void context_keys(ReaderText text, const Option* option, uint64_t word,
                       uint64_t* keys) noexcept nogil

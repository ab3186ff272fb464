from libc.stdint cimport uint64_t

from kotowari._readings.search cimport Option
from kotowari._readings.text cimport ReaderText, TokenContext
from kotowari._text.folding cimport Letter

cdef enum:
    WORD_KEYS = 2
    KIND_KEYS = 7
    NEIGHBOUR_KEYS = 5
    GENERAL_KEYS = WORD_KEYS + KIND_KEYS + NEIGHBOUR_KEYS
    CONTEXT_KEYS = 14
    OPTION_KEYS = GENERAL_KEYS + CONTEXT_KEYS

# Where an option stands.
cdef struct Place:
    const Option* option
    const Letter* first
    const Letter* following
    const TokenContext* first_token
    const TokenContext* last_token
    uint64_t fit  # of both its ends, with the number of its tokens
    uint64_t scripts  # of the letters on either side
    uint64_t word  # a hash of its spelling and its reading


cdef void find_place(ReaderText text, const Option* option, Place* place) noexcept nogil
cdef void word_keys(const Place* place, uint64_t* keys) noexcept nogil
cdef uint64_t kind_signature(const Place* place) noexcept nogil
cdef void kind_keys(const Place* place, uint64_t* keys) noexcept nogil
cdef void neighbour_keys(const Place* place, uint64_t* keys) noexcept nogil
cdef void context_keys(const Place* place, uint64_t* keys) noexcept nogil

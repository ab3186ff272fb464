cimport cython
from libc.stdint cimport int32_t, uint8_t, uint16_t, uint64_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport Doc
from kotowari._lattice.lattice cimport Lattice, LatticeWord, Path
from kotowari._lexicon.word_list cimport Homograph, WordList
from kotowari._readings.notation cimport NotationFinder
from kotowari._readings.text cimport Normaliser, ReaderText, TokenContext

cdef enum:
    ORIGINS = 4  # of a kanji's reading; a connection id is a role times this, plus an origin
    ROLE_LIMIT = 24
    CONNECTION_IDS = ORIGINS * ROLE_LIMIT
    KANA_ROW = 96

# The roles of listed words count from 1: see ROLES in training/packing.py.
cdef enum:
    AS_WRITTEN = 0
    VERB = 9
    VOWEL_VERB = 10
    ADJECTIVE = 11
    FIRST_RULE = 20  # then by the kind of notation

# All that the word list says of a word, but for its spelling and reading.
cdef struct Profile:
    uint16_t evidence
    uint8_t role
    uint8_t left_id
    uint8_t right_id
    uint8_t cost
    uint8_t followers  # the row that says which letters may come next
    uint8_t unused

# One way to read some letters. Kana, and what cannot be read, are AS_WRITTEN and have no reading.
cdef struct Option:
    int32_t begin
    int32_t end
    Profile profile
    const uint8_t* reading
    int32_t reading_size
    int32_t cost


@cython.final
cdef class ReaderTables:
    cdef Normaliser normaliser
    cdef WordList words
    cdef const uint8_t[::1] raw_profiles, followers


@cython.final
cdef class ReadingSearch:
    cdef WordList words
    cdef const uint8_t[::1] raw_profiles, followers
    cdef ReaderText text
    cdef NotationFinder notations
    cdef vector[Option] by_rule  # from the left
    cdef size_t next_by_rule
    cdef size_t next_token  # whose words have not been asked for
    cdef vector[Homograph] found
    # The letters that are being read, and their options from the left.
    cdef int32_t begin, end
    cdef int32_t settled_end  # no option begins before it
    cdef int32_t rule_end  # of the furthest option by rule so far
    cdef vector[Option] options
    cdef Lattice lattice
    cdef vector[LatticeWord] starting
    cdef Path path  # an `entry` is an index of `options`

    cdef int start(self, Doc doc, bint may_wait=*) except -1 nogil
    cdef int next_span(self) except -1 nogil
    cdef int find_best(self) except -1 nogil
    cdef int find_best_of(self, const Option* options, size_t count, int32_t begin,
                          int32_t end) except -1 nogil
    cdef int _stands_alone(self, Doc doc, int32_t begin, int32_t end) except -1 nogil
    cdef int _add_options(self, int32_t at) except -1 nogil
    cdef void _look_ahead(self) noexcept nogil
    cdef bint _may_divide(self, int32_t at) noexcept nogil
    cdef int _add_listed(self, int32_t at, int32_t shortest) except -1 nogil
    cdef int _keep_stems(self, const TokenContext* token, size_t first) except -1 nogil
    cdef int _settle(self, const TokenContext* token, size_t first) except -1 nogil
    cdef bint _may_settle(self, const TokenContext* token) noexcept nogil
    cdef bint _may_take(self, const Option* by_rule) noexcept nogil

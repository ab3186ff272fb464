cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport Doc
from kotowari._lexicon.trie cimport Trie
from kotowari._text.folding cimport Folded, Letter

# What a token surely is, where its tag is a form that no noun with kana after it looks like.
cdef enum Inflection:
    NO_SURE_INFLECTION
    INFLECTED_VERB
    INFLECTED_ADJECTIVE

cdef struct TagKeys:
    uint64_t group  # the tag without its inflection
    uint64_t form  # and with it
    Inflection inflection

cdef struct TokenContext:
    int32_t begin  # in letters
    int32_t end
    int32_t stem_end  # before the hiragana that it ends in
    bint has_own_reading
    TagKeys tag
    uint64_t stem_key
    uint64_t word_before  # the stem key of the nearest token that is not all hiragana
    uint64_t word_after


@cython.final
cdef class Normaliser:
    cdef Trie variants

    cdef void normalise(self, Letter* letters, int32_t length) noexcept nogil


@cython.final
cdef class ReaderText:
    cdef Normaliser normaliser
    cdef vector[TagKeys] tag_keys
    cdef Folded folded
    cdef const Letter* letters
    cdef int32_t length
    cdef vector[uint32_t] unnormalised  # by letter: its code
    cdef vector[TokenContext] tokens  # with a blank one before and after
    cdef vector[int32_t] token_at  # by letter

    cdef int read(self, Doc doc) except -1 nogil
    cdef int divide(self, Doc doc) except -1 nogil
    cdef void _drop_spaces(self) noexcept nogil
    cdef int _place_tokens(self, Doc doc) except -1 nogil
    cdef int _leave_foreign_text(self) except -1 nogil


cdef inline bint is_latin(const Letter* letter) noexcept nogil:
    cdef uint8_t small = <uint8_t>letter.code | 0x20
    return letter.code < 128 and c"a" <= small <= c"z"

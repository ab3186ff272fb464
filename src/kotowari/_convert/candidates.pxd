cimport cython
from libc.stdint cimport int32_t, int64_t, uint32_t
from libcpp.vector cimport vector

from kotowari._convert.links cimport Links
from kotowari._lattice.lattice cimport Word
from kotowari._learn.speller cimport Speller
from kotowari._text.characters cimport SPACE
from kotowari._text.folding cimport Folded, Letter

# A word's entry is a link, or one of these.
cdef enum:
    IN_KATAKANA = -1
    AS_TYPED = -3
    PINNED = -4

# Letters that may be one word, with the unigram cost of the likeliest such word.
cdef struct Stretch:
    Word word  # for links, `entry` is the first and `symbol` is one past the last
    int32_t prior

cdef struct Survey:
    const Letter* letters
    vector[Stretch] stretches  # from the left
    vector[int64_t] before, after  # by position: the cheapest way there, and on from there


cdef inline Word word_at(const Letter* letters, int32_t begin, int32_t end, int32_t entry,
                         uint32_t symbol, int32_t cost) noexcept nogil:
    return Word(begin, end, end + (letters[end].script == SPACE), entry, cost, 0, 0, 0, 0, symbol)


@cython.final
cdef class KanaProposer:
    cdef Links links
    cdef Links user_links  # or None; their entries come after those of `links`
    cdef Speller katakana
    cdef vector[Word] katakana_words  # the symbol and cost of each
    cdef int32_t katakana_prior
    cdef uint32_t number_word, latin_word, symbol_word, other_word

    cdef int propose(self, Folded text, const vector[Word]& pinned, bint wide,
                     vector[Word]* words) except -1 nogil
    cdef int _find_linked(self, Links links, uint32_t first_entry, Survey* source,
                          int32_t begin) except -1 nogil
    cdef int _find_known(self, Survey* source, int32_t begin) except -1 nogil
    cdef int _add_katakana(self, const Letter* letters, int32_t begin, int64_t room,
                           const int64_t* after, vector[Word]* words) except -1 nogil

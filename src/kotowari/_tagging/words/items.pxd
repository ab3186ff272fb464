from libc.stdint cimport int32_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._lattice.tagger cimport Workspace
from kotowari._lexicon.lexicon cimport Lexicon
from kotowari._store.hashing cimport mix
from kotowari._text.characters cimport DIGIT
from kotowari._text.folding cimport Letter

cdef extern from "Python.h":
    uint32_t Py_UNICODE_TOLOWER(uint32_t code) noexcept nogil

cdef enum:
    PADDING_ITEMS = 3  # BOS/EOS items that can be read before the first item and after the last

# A word, or with begin == end the BOS/EOS between sentences.
cdef struct Item:
    int32_t begin
    int32_t end
    uint32_t exact  # the lexicon's value for the word as written
    uint32_t lowered  # and for it in lower case with straight quotes, if that differs
    uint64_t exact_key
    uint64_t key  # of the lowered word, with every digit as 0
    uint32_t shape  # its runs of scripts and symbols, hashed
    bint has_capital


cdef inline uint32_t lower(uint32_t code) noexcept nogil:
    """In lower case, with curly quotes made straight."""
    if code < 128:
        return code + 32 if c"A" <= code <= c"Z" else code
    if 0x2018 <= code <= 0x201D:
        return c"'" if code < 0x201C else c'"'
    return Py_UNICODE_TOLOWER(code)


cdef inline uint64_t key_of(const Letter* letters, int32_t begin, int32_t end) noexcept nogil:
    cdef uint64_t key = 0
    cdef int32_t at
    for at in range(begin, end):
        key = mix(key, c"0" if letters[at].script == DIGIT else lower(letters[at].code))
    return key


cdef inline uint64_t suffix_key(const Letter* letters, const Item* item, int size) noexcept nogil:
    return key_of(letters, max(item.begin, item.end - size), item.end)


cdef inline uint64_t prefix_key(const Letter* letters, const Item* item, int size) noexcept nogil:
    return key_of(letters, item.begin, min(item.end, item.begin + size))


cdef inline bint is_bos_eos(const Item* item) noexcept nogil:
    return item.begin == item.end


cdef uint32_t look_up(Lexicon lexicon, const Letter* letters, int32_t begin, int32_t end,
                      bint lowers) noexcept nogil


cdef class WordWorkspace(Workspace):
    """The workspace of a WordTagger: the text as `count` items."""

    cdef vector[Item] padded
    cdef Item* items  # into `padded`, after the padding
    cdef int32_t count

    cdef int read_items(self, Lexicon lexicon) except -1 nogil
    cdef int start_sentences(self, const vector[int32_t]& firsts) except -1 nogil
    cdef int _finish(self) except -1 nogil
    cdef int read_sentence(self, Lexicon lexicon, words) except -1

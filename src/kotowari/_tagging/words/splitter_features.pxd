# Which boundaries the splitter's classifiers are asked about, and their feature keys. Training and
# analysis share these, and stored models depend on every one.

from libc.stdint cimport int32_t, uint32_t, uint64_t
from libc.string cimport strchr

from kotowari._store.hashing cimport mix
from kotowari._tagging.words.items cimport Item, is_bos_eos, key_of, lower
from kotowari._text.characters cimport LOWER, NEWLINE, SPACE, SYMBOL, UPPER
from kotowari._text.folding cimport FREE, Letter

cdef enum:
    BOUNDARY_KEYS = 22
    SENTENCE_KEYS = 8
    SPLIT_RUN = 100  # the template of an alphabetic run that the corpus has cut, such as "cannot"

cdef void boundary_keys(const Letter* letters, int32_t at, uint64_t* keys) noexcept nogil
cdef void sentence_keys(const Letter* letters, const Item* item, uint64_t* keys) noexcept nogil


cdef inline bint is_alphabetic(const Letter* letter) noexcept nogil:
    return letter.script == LOWER or letter.script == UPPER


cdef inline bint begins_run(const Letter* letters, int32_t at) noexcept nogil:
    return is_alphabetic(letters + at) and not is_alphabetic(letters + at - 1)


cdef inline uint64_t split_run_key(const Letter* letters, int32_t begin) noexcept nogil:
    cdef int32_t end = begin
    while is_alphabetic(letters + end):
        end += 1
    return mix(SPLIT_RUN, key_of(letters, begin, end))


cdef inline bint is_undecided(const Letter* letters, int32_t at) noexcept nogil:
    """Whether the boundary before `at` is neither fixed already nor beside a space."""
    return letters[at].boundary == FREE \
        and min(letters[at - 1].script, letters[at].script) > NEWLINE


cdef inline bint is_inside_run(const Letter* letters, int32_t at) noexcept nogil:
    """The boundary before the n of "don't" is not."""
    return is_alphabetic(letters + at - 1) and is_alphabetic(letters + at) \
        and lower(letters[at + 1].code) != c"'"


cdef inline bint may_begin_sentence(const Letter* letters, const Item* item) noexcept nogil:
    """Whether the word follows closing punctuation and a space."""
    cdef const Item* before = item - 1
    if is_bos_eos(item) or is_bos_eos(before) or letters[before.end].script != SPACE:
        return False
    cdef const Letter* last = letters + before.end - 1
    cdef uint32_t code = lower(last.code)
    return last.script == SYMBOL and (code > 127 or strchr(".!?\"')]", code))

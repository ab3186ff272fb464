from libc.stdint cimport uint8_t, uint64_t

from kotowari._lexicon.lexicon cimport Lexicon
from kotowari._tagging.words.items cimport Item
from kotowari._text.folding cimport Letter

cdef enum:
    GUESS_KEYS = 12
    GUESS_SCALE = 1024  # a stored weight of 1
    # The frequency bucket of an entry that the corpus has. It is 1 if only a dictionary has the
    # entry, and 0 if the entry is to be ignored.
    SEEN = 2

cdef void guess_keys(Lexicon lexicon, const uint8_t* frequency_buckets, const Letter* letters,
                     const Item* item, uint64_t* keys) noexcept nogil

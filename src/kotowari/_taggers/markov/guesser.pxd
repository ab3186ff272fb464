from libc.stdint cimport uint8_t, uint64_t

from kotowari._lexicon.lexicon cimport Lexicon
from kotowari._taggers.words.items cimport Item
from kotowari._text.folding cimport Letter

cdef enum:
    GUESS_KEYS = 12
    GUESS_UNIT = 1024

cdef void guess_keys(Lexicon lexicon, const uint8_t* standings, const Letter* letters,
                     const Item* item, uint64_t* keys) noexcept nogil

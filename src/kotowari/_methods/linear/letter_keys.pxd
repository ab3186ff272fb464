# Letters as the numbers from which feature keys are made. Stored models depend on them.

from libc.stdint cimport uint64_t

from kotowari._text.characters cimport DIGIT
from kotowari._text.folding cimport Letter


cdef inline uint64_t code_of(const Letter* letter) noexcept nogil:
    return c"0" if letter.script == DIGIT else letter.code


cdef inline uint64_t bigram_at(const Letter* letter) noexcept nogil:
    return code_of(letter) << 21 | code_of(letter + 1)


cdef inline uint64_t script_bigram_at(const Letter* letter) noexcept nogil:
    return letter.script << 4 | letter[1].script

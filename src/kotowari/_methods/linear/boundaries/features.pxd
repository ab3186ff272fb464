# The features of the boundary classifier, for both training and analysis.
# Stored models depend on every one of them.

from libc.stdint cimport uint64_t

from kotowari._methods.linear.letter_keys cimport bigram_at, code_of, script_bigram_at
from kotowari._store.hashing cimport mix
from kotowari._text.folding cimport Letter

# Boundary i is the one before letter i. Each n-gram around letter i has a row of weights, with a
# column for each of the boundaries i - 2 to i + 3.
cdef enum:
    BOUNDARY_COLUMNS = 6
    BOUNDARY_REACH = 2  # the column of boundary i
    BOUNDARY_UNIT = 2048  # a boundary score of 1, as an integer

cdef enum:
    UNIGRAM
    BIGRAM
    TRIGRAM
    SCRIPT_FIVEGRAM
    UNIGRAM_BETWEEN_SCRIPTS
    FOURGRAM
    BOUNDARY_KEYS


cdef inline void boundary_keys(const Letter* letter, uint64_t* keys) noexcept nogil:
    keys[UNIGRAM] = mix(UNIGRAM, code_of(letter))
    keys[BIGRAM] = mix(BIGRAM, bigram_at(letter))
    keys[TRIGRAM] = mix(TRIGRAM, bigram_at(letter - 1) << 21 | code_of(letter + 1))
    keys[SCRIPT_FIVEGRAM] = mix(
        SCRIPT_FIVEGRAM,
        script_bigram_at(letter - 2) << 12 | script_bigram_at(letter) << 4 | letter[2].script,
    )
    keys[UNIGRAM_BETWEEN_SCRIPTS] = mix(
        UNIGRAM_BETWEEN_SCRIPTS, code_of(letter) << 8 | (letter - 1).script << 4 | letter[1].script
    )
    keys[FOURGRAM] = mix(keys[TRIGRAM], code_of(letter + 2))

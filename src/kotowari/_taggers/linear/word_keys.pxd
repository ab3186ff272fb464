# The candidates and feature keys of the linear model over words, shared by training and analysis.
# Stored models depend on every one of them.

from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._lattice.lattice cimport Word
from kotowari._learn.weights cimport mix
from kotowari._taggers.words.items cimport WordSpace

cdef enum:
    ROW_KEYS = 26  # each has a lane for each value of each field of a tag
    LONE_KEYS = 5  # each is mixed with the tag, and has one weight
    CLOSED_STANDING = 8

# What the lexicon says of words. A standing is 0 for an entry to be ignored; otherwise twice the
# step of its count, plus one if a dictionary has it.
cdef struct Knowledge:
    void* lexicon
    const uint8_t* standings
    const uint16_t* entry_tags
    const uint32_t* shape_offsets
    const uint16_t* shape_tags

cdef int summarise(WordSpace space, const Knowledge* known, vector[uint64_t]* summaries) \
    except -1 nogil
cdef int propose(WordSpace space, int32_t at, const Knowledge* known, vector[Word]* words) \
    except -1 nogil
cdef int context_keys(WordSpace space, int32_t at, const Knowledge* known, bint is_closed,
                      const uint64_t* summaries, uint64_t* rows, uint64_t* lone) noexcept nogil


cdef inline uint8_t top_standing(const Knowledge* known, const Word* words) noexcept nogil:
    """Of the first candidate, which is the best attested."""
    return 0 if words.entry < 0 else known.standings[words.entry] & ~1 | (words.flags != 0)


cdef inline uint64_t standing_key(const Knowledge* known, const Word* word,
                                  uint8_t top) noexcept nogil:
    cdef uint64_t own = 0 if word.entry < 0 else known.standings[word.entry]
    return mix(99, own << 9 | (word.flags != 0) << 8 | top)

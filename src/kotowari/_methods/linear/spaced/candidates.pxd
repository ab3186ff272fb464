from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t
from libcpp.vector cimport vector

from kotowari._lattice.candidates cimport CandidateGenerator
from kotowari._lattice.lattice cimport LatticeWord
from kotowari._tagging.words.items cimport WordWorkspace

# What the model knows of words, in a form that needs no GIL.
cdef struct LexiconTables:
    void* lexicon
    # By entry: twice the step of its count, plus one if a dictionary has it. 0 hides the entry.
    const uint8_t* frequency_buckets
    const uint16_t* entry_tags
    const uint32_t* shape_offsets  # into `shape_tags`
    const uint16_t* shape_tags  # those that an unknown word of each shape can have

cdef LexiconTables tables_of(CandidateGenerator generator,
                             const uint8_t* frequency_buckets) noexcept
cdef int list_tags(WordWorkspace space, int32_t at, const LexiconTables* tables,
                   vector[LatticeWord]* words) except -1 nogil

from libc.stdint cimport int32_t, uint64_t

from kotowari._lattice.candidates cimport Proposer
from kotowari._lattice.lattice cimport Word
from kotowari._lattice.tagger cimport Workspace
from kotowari._learn.weights cimport WeightTable
from kotowari._text.folding cimport Letter


cdef int list_candidates(Proposer proposer, WeightTable frequent, Workspace space) except -1 nogil
cdef void place_facts(const Letter* letters, const Word* before, const Word* word,
                      const Word* after, uint64_t* facts) noexcept nogil


cdef inline void candidate_facts(const Word* word, size_t rank, uint64_t* facts) noexcept nogil:
    facts[1], facts[2], facts[3] = <uint64_t>word.entry << 16 | word.tag, word.tag, rank


cdef inline const Word* next_place(const Word* word) noexcept nogil:
    cdef int32_t begin = word.begin
    while word.begin == begin:
        word += 1
    return word

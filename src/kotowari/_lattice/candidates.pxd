cimport cython
from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t
from libcpp.vector cimport vector

from kotowari._lattice.lattice cimport LatticeWord
from kotowari._lexicon.lexicon cimport Lexicon
from kotowari._lexicon.trie cimport Trie
from kotowari._text.characters cimport SCRIPT_LIMIT
from kotowari._text.folding cimport Letter

# A spelling of the lexicon that the text has at some position.
cdef struct Match:
    int32_t end
    uint32_t node  # of the trie
    uint16_t flags

# The candidates at one position, and the memory used to find them.
cdef struct GeneratedWords:
    vector[LatticeWord] words  # known words, then unknown ones span by span
    vector[Match] matches
    vector[LatticeWord] pinned  # from the left: where any of these begins, no other word does
    const uint8_t* hidden  # by entry, or NULL: training hides words so as to meet unknown ones
    # By position, or NULL: positive where a word probably begins. An unknown word is left out
    # if these scores go against its two ends and its inside by more than `margin_limit` in all.
    const int32_t* boundary_scores
    int32_t margin_limit


cdef inline uint32_t shape_of(const Letter* letters, int32_t begin, int32_t end) noexcept nogil:
    """The scripts of the first and last letters, as one number."""
    return letters[begin].script * SCRIPT_LIMIT + letters[end - 1].script


cdef int generate_pinned(int32_t begin, GeneratedWords* found) except -1 nogil
cdef bint is_lengthening(const Letter* letter) noexcept nogil
cdef int find_matches(Lexicon lexicon, const Letter* letters, int32_t begin,
                      vector[Match]* matches) except -1 nogil


@cython.final
cdef class CandidateGenerator:
    cdef readonly Lexicon lexicon
    cdef Trie endings  # or None. To a row of tags after those of the shapes.
    cdef const uint32_t[::1] shape_offsets
    cdef const uint16_t[::1] shape_tags

    cdef int generate(self, const Letter* letters, int32_t begin,
                      GeneratedWords* found) except -1 nogil
    cdef int _add_inflected(self, const Letter* letters, int32_t begin,
                            GeneratedWords* found) except -1 nogil
    cdef int _add_unknown(self, const Letter* letters, int32_t begin, int32_t end,
                          bint is_needed, GeneratedWords* found) except -1 nogil

cimport cython
from libc.stdint cimport int32_t, int64_t, uint32_t
from libcpp.vector cimport vector

from kotowari._convert.reading_dictionary cimport ReadingDictionary
from kotowari._lattice.lattice cimport LatticeWord, lattice_word
from kotowari._lm.character_lm cimport CharacterLM
from kotowari._text.characters cimport SPACE
from kotowari._text.folding cimport Folded, Letter

# A generated word's `entry` is its index in the reading dictionaries, BOS_EOS, or one of these.
cdef enum:
    IN_KATAKANA = -1
    AS_TYPED = -3
    PINNED = -4  # the caller chose its text

# Letters that may be one word. All homophones share one span, so most are never looked at.
cdef struct CandidateSpan:
    LatticeWord word  # if from a dictionary, its first entry, with no symbol or cost yet
    int32_t entry_count  # 0 unless from a dictionary
    int32_t prior  # the unigram cost of its likeliest word

cdef struct UnigramLattice:
    const Letter* letters
    vector[CandidateSpan] spans  # from the left
    vector[int64_t] forward  # by position: the least cost from the start to there
    vector[int64_t] backward  # by position: the least cost from there to the end

# A tag that an unknown katakana word may have.
cdef struct KatakanaTag:
    uint32_t symbol  # the tag's unknown word
    int32_t cost  # of its being katakana


cdef inline LatticeWord word_at(const Letter* letters, int32_t begin, int32_t end, int32_t entry,
                                uint32_t symbol, int32_t cost) noexcept nogil:
    cdef int32_t resume = end + (letters[end].script == SPACE)
    cdef LatticeWord word = lattice_word(begin=begin, end=end, resume=resume, entry=entry, tag=0)
    word.symbol = symbol
    word.cost = cost
    return word


@cython.final
cdef class KanaCandidateGenerator:
    # The model's own, that of `adapt` and the user's. Entries are numbered through all of them.
    cdef ReadingDictionary dictionary
    cdef ReadingDictionary domain_dictionary, user_dictionary  # or None
    cdef int32_t first_domain_entry, first_user_entry
    cdef CharacterLM katakana
    cdef vector[KatakanaTag] katakana_tags
    cdef int32_t katakana_prior
    # The unknown words that stand for text which passes through as typed.
    cdef uint32_t number_word, latin_word, symbol_word, other_word

    cdef inline void* dictionary_of(self, int32_t entry, uint32_t* index) noexcept nogil:
        """The ReadingDictionary that has an entry. Sets the entry's index in it."""
        if entry < self.first_domain_entry:
            index[0] = entry
            return <void*>self.dictionary
        if entry < self.first_user_entry:
            index[0] = entry - self.first_domain_entry
            return <void*>self.domain_dictionary
        index[0] = entry - self.first_user_entry
        return <void*>self.user_dictionary

    cdef int generate(self, Folded text, const vector[LatticeWord]& pinned, int32_t margin,
                      vector[LatticeWord]* words) except -1 nogil
    cdef int _find_spans(self, Folded text, const vector[LatticeWord]& pinned,
                         UnigramLattice* lattice) except -1 nogil
    cdef int _find_spans_at(self, UnigramLattice* lattice, int32_t begin) except -1 nogil
    cdef int _look_up(self, ReadingDictionary dictionary, int32_t first_entry,
                      UnigramLattice* lattice, int32_t begin) except -1 nogil
    cdef int _add_homophones(self, const CandidateSpan* span, int64_t max_prior,
                             vector[LatticeWord]* words) except -1 nogil
    cdef int _add_katakana(self, const UnigramLattice* lattice, int32_t begin, int64_t budget,
                           vector[LatticeWord]* words) except -1 nogil

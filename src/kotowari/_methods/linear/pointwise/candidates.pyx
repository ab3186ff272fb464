"""Lists the entries and unknown-word tags that each span of a segmented text may have."""

from libc.stdint cimport uint32_t
from libc.string cimport memcpy

from kotowari._lattice.lattice cimport bos_eos_at, lattice_word
from kotowari._lattice.tagger cimport cut_at_boundaries
from kotowari._lexicon.lexicon cimport first_entry, stop_entry
from kotowari._store.hashing cimport mix
from kotowari._text.characters cimport SPACE
from kotowari._text.folding cimport Letter

cdef uint64_t HASH_BASE = 0x100000001B3F5ULL  # stored models depend on it


cdef class PointwiseWorkspace(Workspace):
    pass


def spelling_key(str spelling):
    """A word's key in the table of frequent words."""
    cdef uint64_t key = 0
    cdef Py_UCS4 letter
    for letter in spelling:
        key = key * HASH_BASE + <uint32_t>letter
    return mix(0, key)


cdef inline uint64_t _span_key(const Letter* letters, const LatticeWord* span) noexcept nogil:
    """The same as `spelling_key`."""
    cdef uint64_t key = 0
    cdef int32_t at
    for at in range(span.begin, span.end):
        key = key * HASH_BASE + letters[at].code
    return mix(0, key)


def only_first(uint32_t value):
    """A trie's value without all but its first entry."""
    return value - (stop_entry(value) - first_entry(value) - 1)


cdef int list_candidates(CandidateGenerator generator, WeightTable frequent,
                         PointwiseWorkspace space) except -1 nogil:
    """Fill `space.span_candidates` for a text whose boundaries are all fixed.

    `frequent`, if it is not None, has the trie's values for most words. The trie waits for memory
    at each letter; this waits once for all the words.
    """
    cdef const Letter* letters = space.text.letters
    cdef vector[LatticeWord]* candidates = &space.span_candidates
    cdef const LatticeWord* span
    cdef uint32_t entry, value = 0
    cdef int32_t at, resume
    cdef size_t i, k
    cdef bint uses_table = frequent is not None and space.generated.pinned.empty()
    cut_at_boundaries(space)
    if uses_table:
        space.spelling_keys.resize(space.path.words.size())
        for i in range(space.path.words.size()):
            space.spelling_keys[i] = _span_key(letters, &space.path.words[i])
            frequent.prefetch(space.spelling_keys[i])
    candidates.clear()
    space.generated.boundary_scores = NULL
    space.generated.margin_limit = -1
    for i in range(space.path.words.size()):
        span = &space.path.words[i]
        if i:
            for at in range(candidates.back().resume, span.begin):  # line ends
                candidates.push_back(bos_eos_at(at))
        if uses_table:
            memcpy(&value, frequent.row(space.spelling_keys[i]), sizeof(value))
        if first_entry(value) < stop_entry(value) <= generator.lexicon.entry_tags.shape[0]:
            resume = span.end + (letters[span.end].script == SPACE)
            for entry in range(first_entry(value), stop_entry(value)):
                candidates.push_back(lattice_word(
                    begin=span.begin, end=span.end, resume=resume, entry=entry,
                    tag=generator.lexicon.entry_tags[entry],
                ))
        else:
            generator.generate(letters, span.begin, &space.generated)
            for k in range(space.generated.words.size()):
                candidates.push_back(space.generated.words[k])
    candidates.push_back(bos_eos_at(space.text.length))
    return 0

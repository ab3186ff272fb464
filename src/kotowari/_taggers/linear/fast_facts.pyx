"""What the tagger without a lattice may ask about a candidate. Stored models depend on it."""

from libc.stdint cimport uint32_t
from libc.string cimport memcpy

from kotowari._doc.doc cimport UNKNOWN
from kotowari._lattice.lattice cimport boundary_at
from kotowari._lattice.tagger cimport cut_at_edges
from kotowari._learn.weights cimport mix
from kotowari._lexicon.lexicon cimport first_entry, stop_entry
from kotowari._taggers.linear.features cimport code_of, pair_at
from kotowari._text.characters cimport SPACE

cdef uint64_t ROLL = 0x100000001B3F5ULL

# The word before has its tag; the word after has its likeliest entry.
FACTS = [
    "word", "tag", "rank", "before.word", "before.tag", "after.word", "after.tag", "after.letters",
    "before.letters", "first", "last", "last2", "shape",
]


def spelling_key(str spelling):
    cdef uint64_t key = 0
    cdef Py_UCS4 letter
    for letter in spelling:
        key = key * ROLL + <uint32_t>letter
    return mix(0, key)


def only_first(uint32_t value):
    """A trie's value without all but its first entry."""
    return value - (stop_entry(value) - first_entry(value) - 1)


cdef int list_candidates(Proposer proposer, WeightTable frequent, Workspace space) except -1 nogil:
    """Fill `space.candidates` for a text whose edges are all settled. A boundary ends them.

    `frequent`, if it is not None, has the trie's values for most words. The trie waits for memory
    at each letter; this waits once for all the words.
    """
    cdef const Letter* letters = space.text.letters
    cdef const Word* piece
    cdef uint64_t key
    cdef uint32_t value = 0, entry
    cdef int32_t at
    cdef size_t i, k
    cdef bint is_quick = frequent is not None and space.proposals.pinned.empty()
    cut_at_edges(space)
    space.keys.resize(space.path.words.size())
    for i in range(space.path.words.size() if is_quick else 0):
        key = 0
        for at in range(space.path.words[i].begin, space.path.words[i].end):
            key = key * ROLL + letters[at].code
        space.keys[i] = mix(0, key)
        frequent.prefetch(space.keys[i])
    space.candidates.clear()
    space.proposals.edge_scores = NULL
    space.proposals.doubt_limit = -1
    for i in range(space.path.words.size()):
        piece = &space.path.words[i]
        for at in range(space.candidates.back().resume if i else piece.begin, piece.begin):
            space.candidates.push_back(boundary_at(at))
        if is_quick:
            memcpy(&value, frequent.row(space.keys[i]), sizeof(value))
        if not first_entry(value) < stop_entry(value) <= proposer.lexicon.entry_tags.shape[0]:
            proposer.propose(letters, piece.begin, &space.proposals)
            for k in range(space.proposals.words.size()):
                space.candidates.push_back(space.proposals.words[k])
            continue
        for entry in range(first_entry(value), stop_entry(value)):
            space.candidates.push_back(Word(
                piece.begin, piece.end, piece.end + (letters[piece.end].script == SPACE), entry, 0,
                proposer.lexicon.entry_tags[entry], 0, 0, 0, 0,
            ))
    space.candidates.push_back(boundary_at(space.text.length))
    return 0


cdef void place_facts(const Letter* letters, const Word* before, const Word* word,
                      const Word* after, uint64_t* facts) noexcept nogil:
    cdef const Letter* first = letters + word.begin
    cdef const Letter* last = letters + word.end - 1
    facts[4], facts[5] = before.entry, before.tag if before.entry >= UNKNOWN else -1
    facts[6], facts[7] = after.entry, after.tag if after.entry >= UNKNOWN else -1
    facts[8], facts[9] = pair_at(last + 1), pair_at(first - 2)
    facts[10], facts[11] = code_of(first), code_of(last)
    facts[12] = pair_at(last - 1) if last > first else 0
    facts[13] = (first.script << 4 | last.script) << 8 | min(word.end - word.begin, 8)

"""What the tagger without a lattice may ask about a candidate. Stored models depend on it."""

from kotowari._doc.doc cimport UNKNOWN
from kotowari._lattice.lattice cimport boundary_at
from kotowari._taggers.linear.features cimport code_of, pair_at

# The word before has its tag; the word after has its likeliest entry.
FACTS = [
    "word", "tag", "rank", "before.word", "before.tag", "after.word", "after.tag", "after.letters",
    "before.letters", "first", "last", "last2", "shape",
]


cdef int list_candidates(Proposer proposer, Workspace space) except -1 nogil:
    """Fill `space.candidates` for a text whose edges are all settled. A boundary ends them."""
    cdef int32_t at = 0
    cdef size_t i
    space.candidates.clear()
    space.proposals.edge_scores = NULL
    space.proposals.doubt_limit = -1
    while at < space.text.length:
        proposer.propose(space.text.letters, at, &space.proposals)
        for i in range(space.proposals.words.size()):
            space.candidates.push_back(space.proposals.words[i])
        at = space.candidates.back().resume
    space.candidates.push_back(boundary_at(at))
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

"""Analysis without a lattice: the first pass settles every edge, and tags are picked in turn."""

from libc.stdint cimport INT32_MIN, int16_t, int32_t, uint64_t

from kotowari._doc.doc cimport UNKNOWN
from kotowari._lattice.candidates cimport Proposer
from kotowari._lattice.lattice cimport BOUNDARY, Word, boundary_at
from kotowari._lattice.tagger cimport Tagger, Workspace, cut_at_edges
from kotowari._learn.classifier cimport MAX_FACTS, SCORE_UNIT, Classifier
from kotowari._learn.weights cimport WeightTable
from kotowari._lexicon.lexicon cimport Lexicon
from kotowari._taggers.linear.edge_scores cimport score_edges
from kotowari._taggers.linear.fast_facts cimport (
    candidate_facts, list_candidates, next_place, place_facts,
)
from kotowari._taggers.linear.features cimport EDGE_LANES, EDGE_UNIT
from kotowari._taggers.linear.second_look cimport SecondLook
from kotowari._text.characters cimport NEWLINE, SYMBOL
from kotowari._text.folding cimport CUT, FREE, JOINED, Letter

from kotowari._taggers.linear.fast_facts import FACTS

cdef enum:
    SURE = SCORE_UNIT // 16  # a candidate that scores more needs no comparing
    FIRST_SIGN = 0x2000  # the symbols below it make faces, such as ^_^


cdef inline bint _are_two_signs(const Letter* left, const Letter* right) noexcept nogil:
    """Most signs and emoji have no weights, and two different ones are seldom one word."""
    return (max(left.script, right.script) == SYMBOL) & (left.code != right.code) \
        & (max(left.code, right.code) >= FIRST_SIGN)


cdef class FastTagger(Tagger):
    cdef Proposer proposer
    cdef WeightTable edge_weights, frequent
    cdef SecondLook second_look
    cdef int32_t doubt
    cdef Classifier known, unknown

    def __init__(self, Lexicon lexicon not None, glossary, arrays, settings):
        self.glossary, self.score_per_cost = glossary, -1.0 / <int>SCORE_UNIT
        self.proposer = Proposer(lexicon, arrays.section("linear.unknown_tags"))
        self.edge_weights = WeightTable(arrays.section("linear.edge_weights"), EDGE_LANES)
        self.second_look = \
            SecondLook(lexicon, arrays.section("linear.second_look"), settings["second_look"])
        settings = settings["fast"]
        self.doubt = <int16_t>settings["doubt"]
        self.frequent = WeightTable(arrays.section("fast.frequent"), 2)
        self.known = Classifier(arrays.section("fast.known"), FACTS, settings["known"], 2)
        self.unknown = Classifier(arrays.section("fast.unknown"), FACTS, settings["unknown"], 2)

    cdef Workspace workspace(self):
        cdef Workspace space = Workspace()
        space.text.pads_lines = True
        return space

    cdef int prepare(self, Workspace space) except -1 nogil:
        cdef int32_t* scores = score_edges(self.edge_weights, space)
        cdef Letter* letters = space.text.letters
        cdef int32_t at, cuts, lean
        self.second_look.refine(space.text, scores, self.doubt, NULL)
        for at in range(1, space.text.length):
            lean = EDGE_UNIT * _are_two_signs(letters + at - 1, letters + at)
            cuts = (scores[at] > -lean) \
                | (min(letters[at - 1].script, letters[at].script) <= NEWLINE)
            letters[at].edge |= (letters[at].edge == FREE) * (JOINED + cuts * (CUT - JOINED))
        return space.text.length

    cdef int cut(self, Workspace space) except -1 nogil:
        self.prepare(space)
        return cut_at_edges(space)

    cdef int _search(self, Workspace space, size_t wanted) except -1 nogil:
        if wanted > 1:
            return Tagger._search(self, space, wanted)
        space.wanted = 1
        self.prepare(space)
        return self._pick_tags(space)

    cdef int fill(self, Workspace space) except -1 nogil:
        """Only for N-best lists, which differ in their tags alone."""
        self._pick_tags(space)
        cdef const Word* word = space.candidates.data()
        while word.begin < space.text.length:
            space.lattice.extend(word, next_place(word) - word)
            word = next_place(word)
        return 0

    cdef int _pick_tags(self, Workspace space) except -1 nogil:
        """Fill the path, and give each candidate the cost by which it trails the best."""
        cdef uint64_t facts[MAX_FACTS]
        cdef int32_t scores[2]
        cdef int32_t top
        cdef Word start = boundary_at(-1)
        cdef const Word* chosen = &start
        cdef size_t rank, count, best
        list_candidates(self.proposer, self.frequent, space)
        cdef Word* words = space.candidates.data()
        space.path.words.clear()
        space.path.cost = 0
        while words.begin < space.text.length:
            count, best, top = next_place(words) - words, 0, INT32_MIN
            if count > 1:
                place_facts(space.text.letters, chosen, words, words + count, facts)
                for rank in range(count):
                    if top > SURE and space.wanted == 1:
                        break
                    candidate_facts(words + rank, rank, facts)
                    if words.entry == UNKNOWN:
                        self.unknown.scores(facts, scores)
                    else:
                        self.known.scores(facts, scores)
                    words[rank].cost = -scores[1]
                    if SURE >= top < scores[1]:
                        best, top = rank, scores[1]
                for rank in range(count):
                    words[rank].cost = max(words[rank].cost + top, 1) * (rank != best)
            chosen = words + best
            if chosen.entry != BOUNDARY:
                space.path.words.push_back(chosen[0])
            words += count
        return 0

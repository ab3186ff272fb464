"""Analysis with a linear model whose features are compiled into costs.

A first pass scores each edge between letters and settles the certain ones, so that most of the
lattice is never built.
"""

cimport cython
from libc.stdint cimport int16_t, int32_t, uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport UNKNOWN
from kotowari._lattice.candidates cimport Proposer
from kotowari._lattice.lattice cimport BOUNDARY, MatrixScorer, Word
from kotowari._lattice.tagger cimport Tagger, Workspace, cut_at_edges
from kotowari._learn.weights cimport WeightTable
from kotowari._lexicon.lexicon cimport Lexicon
from kotowari._taggers.linear.edge_scores cimport score_edges
from kotowari._taggers.linear.features cimport (
    EDGE_BUCKETS, EDGE_LANES, SIDE_KEYS, UNKNOWN_KEYS, after_keys, before_keys, edge_bucket,
    settle_edges, unknown_keys,
)
from kotowari._taggers.linear.second_look cimport SecondLook
from kotowari._text.characters cimport SPACE
from kotowari._text.folding cimport CUT, FREE, JOINED, Letter

from kotowari._taggers.glossary import LexiconGlossary


@cython.final
cdef class LinearTagger(Tagger):
    cdef Proposer proposer
    cdef SecondLook second_look  # or None
    cdef MatrixScorer pair_costs
    cdef WeightTable edge_weights, side_costs, unknown_costs
    cdef const int16_t[::1] entry_costs, edge_costs
    cdef const uint16_t[::1] entry_contexts, entry_kinds
    cdef const uint16_t[::1] groups, unknown_lanes, unknown_contexts  # by tag
    cdef int32_t join_below, cut_above, doubt_limit, stretch_cost, second_doubt

    def __init__(self, Lexicon lexicon not None, glossary, arrays, settings, bint spaced):
        entries, tags = len(lexicon), len(lexicon.tags)
        cdef uint16_t contexts = settings["contexts"]
        cdef uint16_t groups = settings["groups"], lanes = settings["unknown_lanes"]
        self.glossary = glossary
        self.spaced = spaced
        self.score_per_cost = -1 / settings["scale"]
        self.join_below, self.cut_above = settings["join_below"], settings["cut_above"]
        self.doubt_limit = settings["doubt_limit"]
        self.stretch_cost = <int16_t>settings["stretch_cost"]
        arrays.require(contexts > 0, "pair_costs")
        pair_costs = arrays.get("pair_costs", "h", length=<uint32_t>contexts * contexts)
        self.pair_costs = MatrixScorer(pair_costs, contexts)
        self.proposer = Proposer(lexicon, arrays.section("unknown_tags"))
        self.edge_weights = WeightTable(arrays.section("edge_weights"), EDGE_LANES)
        if templates := settings.get("second_look"):
            self.second_look = SecondLook(lexicon, arrays.section("second_look"), templates)
            self.second_doubt = <int16_t>settings["second_doubt"]
        self.side_costs = WeightTable(arrays.section("side_costs"), groups)
        self.unknown_costs = WeightTable(arrays.section("unknown_costs"), lanes)
        self.edge_costs = arrays.get("edge_costs", "h", length=EDGE_BUCKETS)
        self.entry_costs = arrays.get("entry_costs", "h", length=entries)
        self.entry_contexts = arrays.get("entry_contexts", "H", length=entries, below=contexts)
        self.entry_kinds = arrays.get("entry_kinds", "H", length=entries)
        self.groups = arrays.get("groups", "H", length=tags, below=groups)
        self.unknown_lanes = arrays.get("unknown_lanes", "H", length=tags, below=lanes)
        self.unknown_contexts = arrays.get("unknown_contexts", "H", length=tags, below=contexts)

    cdef Workspace workspace(self):
        cdef Workspace space = Workspace(self.pair_costs)
        space.text.pads_lines = True
        return space

    cdef int prepare(self, Workspace space) except -1 nogil:
        cdef int32_t* scores = score_edges(self.edge_weights, space)
        if self.second_look is not None:
            self.second_look.refine(space.text, scores, self.second_doubt, NULL)
        space.proposals.edge_scores = scores
        space.proposals.doubt_limit = self.doubt_limit
        space.unsettled = settle_edges(
            space.text.letters, space.text.length, scores, self.join_below, self.cut_above
        )
        return space.text.length

    cdef int cut(self, Workspace space) except -1 nogil:
        """The same words as the full search finds, from searching only near the edges in doubt."""
        cdef int32_t at, length = self.prepare(space)
        cdef Letter* letters = space.text.letters
        cdef Word word
        if space.unsettled:
            space.lattice.begin(length, False)
            self._fill_doubts(space)
            space.lattice.finish()
            space.lattice.best(&space.path)
            for word in space.path.words:
                for at in range(word.begin + 1, word.end):
                    letters[at].edge = JOINED
        return cut_at_edges(space)

    cdef int _fill_doubts(self, Workspace space) except -1 nogil:
        """Every path goes through a word without rivals, so what lies beyond one cannot matter."""
        cdef const Letter* letters = space.text.letters
        cdef int32_t at = 0, doubt, start, length = space.text.length
        cdef Word skipped
        while at < length:
            doubt = at + 1
            while doubt < length and letters[doubt].edge != FREE:
                doubt += 1
            start = doubt if doubt == length else self._unrivalled_before(space, at, doubt)
            skipped = Word(at, start, start, BOUNDARY, 0, 0, 0, 0, 0, 0)
            space.lattice.extend(&skipped, start > at)
            at = start
            while at < length:
                if space.lattice.reaches(at) and self._extend(space, at) and at >= doubt:
                    at = space.proposals.words[0].resume
                    break
                at += 1
        return 0

    cdef int32_t _unrivalled_before(self, Workspace space, int32_t first,
                                    int32_t doubt) except -1 nogil:
        cdef const Letter* letters = space.text.letters
        cdef int32_t at = doubt - 1
        while at > first and letters[at].edge != CUT:
            at -= 1
        while at > first:
            at -= 1
            if letters[at].edge == CUT and letters[at].script != SPACE:
                self.proposer.propose(letters, at, &space.proposals)
                if space.proposals.words.size() == 1:
                    break
        return at

    cdef int fill(self, Workspace space) except -1 nogil:
        cdef int32_t at
        for at in range(space.text.length):
            if space.lattice.reaches(at):
                self._extend(space, at)
        return 0

    cdef inline int _extend(self, Workspace space, int32_t at) except -1 nogil:
        """Returns whether the word there has no rivals."""
        cdef vector[Word]* words = &space.proposals.words
        self.proposer.propose(space.text.letters, at, &space.proposals)
        self._price(space.text.letters, space.proposals.edge_scores, words.data(), words.size())
        space.lattice.extend(words.data(), words.size())
        return words.size() == 1 and space.text.letters[at].edge == CUT

    cdef void _price(self, const Letter* letters, const int32_t* scores, Word* words,
                     size_t count) noexcept nogil:
        """Set the costs and contexts of words that begin at one position."""
        cdef uint64_t keys[UNKNOWN_KEYS]
        cdef const int16_t* sides[2 * SIDE_KEYS]
        cdef const int16_t* spelling[UNKNOWN_KEYS]
        cdef int32_t k, sides_end = -1, spelling_end = -1
        cdef Word* word
        cdef size_t i
        if not count or words.entry == BOUNDARY:
            return
        if count == 1 and letters[words.begin].edge == CUT:
            # Every path has this word, so only its context matters.
            words.left = words.right = self.unknown_contexts[words.tag] \
                if words.entry == UNKNOWN else self.entry_contexts[words.entry]
            return
        before_keys(letters + words.begin, keys)
        for k in range(SIDE_KEYS):
            sides[k] = sides[SIDE_KEYS + k] = self.side_costs.row(keys[k])
        for i in range(count):
            word = words + i
            if word.end != sides_end:
                sides_end = word.end
                after_keys(letters + word.end, keys)
                for k in range(SIDE_KEYS):
                    sides[SIDE_KEYS + k] = self.side_costs.row(keys[k])
            word.cost = self.edge_costs[edge_bucket(scores[word.end])]
            for k in range(2 * SIDE_KEYS):
                word.cost += sides[k][self.groups[word.tag]]
            if word.entry != UNKNOWN:
                word.cost += self.entry_costs[word.entry] + (self.stretch_cost if word.flags else 0)
                word.left = word.right = self.entry_contexts[word.entry]
                continue
            if word.end != spelling_end:
                spelling_end = word.end
                unknown_keys(letters, scores, word, words, &self.entry_kinds[0], keys)
                for k in range(UNKNOWN_KEYS):
                    spelling[k] = self.unknown_costs.slot(keys[k])
                for k in range(UNKNOWN_KEYS):
                    spelling[k] = self.unknown_costs.checked(spelling[k], keys[k])
            for k in range(UNKNOWN_KEYS):
                word.cost += spelling[k][self.unknown_lanes[word.tag]]
            word.left = word.right = self.unknown_contexts[word.tag]


def load_tagger(arrays, tags, settings, spaced):
    if settings.get("units") == "words":
        from kotowari._taggers.linear.word_tagger import LinearWordTagger

        return LinearWordTagger(arrays, tags, settings, spaced)
    lexicon = Lexicon(arrays.section("lexicon"), tags)
    glossary = LexiconGlossary(lexicon, arrays.section("glossary"))
    if settings.get("units") == "edges":
        from kotowari._taggers.linear.fast_tagger import FastTagger

        return FastTagger(lexicon, glossary, arrays, settings)
    return LinearTagger(lexicon, glossary, arrays.section("linear"), settings, spaced)

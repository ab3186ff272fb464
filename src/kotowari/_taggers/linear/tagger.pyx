"""Analysis with a linear model whose features are compiled into costs.

A first pass scores each edge between letters and settles the certain ones, so that most of the
lattice is never built.
"""

from libc.stdint cimport int16_t, int32_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memset

from kotowari._doc.doc cimport UNKNOWN
from kotowari._lattice.candidates cimport Proposer
from kotowari._lattice.lattice cimport BOUNDARY, MatrixScorer, Word
from kotowari._lattice.tagger cimport Tagger, Workspace
from kotowari._learn.weights cimport WeightTable
from kotowari._lexicon.lexicon cimport Lexicon
from kotowari._taggers.linear.features cimport (
    EDGE_BUCKETS, EDGE_KEYS, EDGE_LANES, EDGE_REACH, SIDE_KEYS, UNKNOWN_KEYS, after_keys,
    before_keys, edge_bucket, edge_keys, settle_edges, unknown_keys,
)
from kotowari._text.folding cimport CUT, JOINED, Letter

from kotowari._taggers.glossary import LexiconGlossary

cdef enum:
    SCORES_OFFSET = EDGE_REACH + 1  # the edges of the padding come first
    BLOCK = 32  # letters whose weights are fetched from memory together
    LOOKAHEAD = 6


cdef class LinearTagger(Tagger):
    cdef Proposer proposer
    cdef MatrixScorer pair_costs
    cdef WeightTable edge_weights, side_costs, unknown_costs
    cdef const int16_t[::1] entry_costs, edge_costs
    cdef const uint16_t[::1] entry_contexts, entry_kinds
    cdef const uint16_t[::1] groups, unknown_lanes, unknown_contexts  # by tag
    cdef int32_t join_below, cut_above, doubt_limit, stretch_cost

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
        return Workspace(self.pair_costs)

    cdef int fill(self, Workspace space) except -1 nogil:
        cdef const Letter* letters = space.text.letters
        cdef const int32_t* scores = self._score_edges(space)
        cdef int32_t at
        settle_edges(space.text.letters, space.text.length, scores, self.join_below, self.cut_above)
        space.proposals.edge_scores, space.proposals.doubt_limit = scores, self.doubt_limit
        for at in range(space.text.length):
            if letters[min(at + LOOKAHEAD, space.text.length)].edge != JOINED:
                self._prefetch_sides(letters + min(at + LOOKAHEAD, space.text.length))
            if space.lattice.reaches(at):
                self.proposer.propose(letters, at, &space.proposals)
                self._price(letters, scores, space.proposals.words.data(),
                            space.proposals.words.size())
                space.lattice.extend(space.proposals.words.data(), space.proposals.words.size())
        return 0

    cdef const int32_t* _score_edges(self, Workspace space) except NULL nogil:
        cdef uint64_t keys[BLOCK][EDGE_KEYS]
        cdef const int16_t* slots[BLOCK][EDGE_KEYS]
        cdef const int16_t* rows[EDGE_KEYS]
        cdef int32_t sums[EDGE_LANES + 1]
        cdef int32_t first, at, count, k, lane
        space.scores.assign(<size_t>space.text.length + SCORES_OFFSET + EDGE_LANES, 0)
        cdef int32_t* scores = space.scores.data() + <int>SCORES_OFFSET
        memset(sums, 0, sizeof(sums))
        first = -1
        while first <= space.text.length:
            count = min(<int32_t>BLOCK, space.text.length + 1 - first)
            for at in range(count):
                edge_keys(space.text.letters + first + at, keys[at])
                for k in range(EDGE_KEYS):
                    slots[at][k] = self.edge_weights.slot(keys[at][k])
            for at in range(count):
                for k in range(EDGE_KEYS):
                    rows[k] = self.edge_weights.checked(slots[at][k], keys[at][k])
                # The sums slide along in registers: in memory each would wait for the last store.
                for lane in range(EDGE_LANES):
                    sums[lane] = sums[lane + 1]
                    for k in range(EDGE_KEYS):
                        sums[lane] += rows[k][lane]
                scores[first + at - EDGE_REACH] = sums[0]
            first += count
        for lane in range(1, EDGE_REACH + 1):
            scores[space.text.length - EDGE_REACH + lane] = sums[lane]
        return scores

    cdef inline void _prefetch_sides(self, const Letter* letter) noexcept nogil:
        cdef uint64_t keys[2 * SIDE_KEYS]
        cdef int k
        before_keys(letter, keys)
        after_keys(letter, keys + <int>SIDE_KEYS)
        for k in range(2 * SIDE_KEYS):
            self.side_costs.prefetch(keys[k])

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
            sides[k] = self.side_costs.row(keys[k])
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
                    self.unknown_costs.prefetch(keys[k])
                for k in range(UNKNOWN_KEYS):
                    spelling[k] = self.unknown_costs.row(keys[k])
            for k in range(UNKNOWN_KEYS):
                word.cost += spelling[k][self.unknown_lanes[word.tag]]
            word.left = word.right = self.unknown_contexts[word.tag]


def load_tagger(arrays, tags, settings, spaced):
    if settings.get("units") == "words":
        from kotowari._taggers.linear.word_tagger import LinearWordTagger

        return LinearWordTagger(arrays, tags, settings, spaced)
    lexicon = Lexicon(arrays.section("lexicon"), tags)
    glossary = LexiconGlossary(lexicon, arrays.section("glossary"))
    return LinearTagger(lexicon, glossary, arrays.section("linear"), settings, spaced)

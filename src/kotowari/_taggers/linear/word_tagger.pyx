"""The linear model for languages with spaces: split first, then search for the tags."""

from libc.stdint cimport INT32_MAX, int16_t, int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memset

from kotowari._doc.doc cimport UNKNOWN
from kotowari._lattice.candidates cimport Proposer
from kotowari._lattice.lattice cimport MatrixScorer, Word, boundary_at
from kotowari._lattice.tagger cimport Workspace
from kotowari._learn.weights cimport WeightTable, mix
from kotowari._taggers.linear.word_keys cimport (
    LONE_KEYS, ROW_KEYS, Knowledge, context_keys, propose, standing_key, summarise, top_standing,
)
from kotowari._taggers.words.items cimport WordSpace, is_boundary
from kotowari._taggers.words.tagger cimport WordTagger

cdef enum:
    FEW = 5  # candidates, above which it is quicker to add up whole rows

MARGIN = 1.7  # by which a candidate's score may trail the best


cdef class LinearWordTagger(WordTagger):
    cdef MatrixScorer pair_costs
    cdef WeightTable row_costs, lone_costs
    cdef Proposer shapes
    cdef Knowledge known
    cdef int32_t margin
    cdef const uint8_t[::1] standings
    cdef const uint16_t[::1] entry_contexts, unknown_contexts, coarse_lanes, fine_lanes

    def __init__(self, arrays, tags, settings, bint spaced):
        super().__init__(arrays, tags, spaced)
        arrays, entries = arrays.section("linear"), len(self.lexicon)
        cdef uint16_t contexts = settings["contexts"], lanes = settings["lanes"]
        self.score_per_cost = -1 / settings["scale"]
        self.margin = <uint16_t>int(MARGIN * settings["scale"])
        arrays.require(contexts > 0, "pair_costs")
        pair_costs = arrays.get("pair_costs", "h", length=<uint32_t>contexts * contexts)
        self.pair_costs = MatrixScorer(pair_costs, contexts)
        self.row_costs = WeightTable(arrays.section("row_costs"), lanes)
        self.lone_costs = WeightTable(arrays.section("lone_costs"), 1)
        self.shapes = Proposer(self.lexicon, arrays.section("unknown_tags"))
        self.standings = arrays.get("standings", "B", length=entries)
        self.entry_contexts = arrays.get("entry_contexts", "H", length=entries, below=contexts)
        self.unknown_contexts = \
            arrays.get("unknown_contexts", "H", length=len(tags), below=contexts)
        self.coarse_lanes = arrays.get("coarse_lanes", "H", length=len(tags), below=lanes)
        self.fine_lanes = arrays.get("fine_lanes", "H", length=len(tags), below=lanes)
        self.known = Knowledge(
            <void*>self.lexicon, &self.standings[0], &self.lexicon.entry_tags[0],
            &self.shapes.shape_offsets[0], &self.shapes.shape_tags[0],
        )

    cdef Workspace workspace(self):
        return WordSpace(self.pair_costs)

    cdef int fill(self, Workspace space) except -1 nogil:
        cdef Word* word
        cdef int32_t at
        cdef size_t i
        cdef bint is_closed
        space.scores.resize(self.row_costs.width)
        summarise(<WordSpace>space, &self.known, &space.keys)
        for at in range((<WordSpace>space).count):
            if is_boundary((<WordSpace>space).items + at):
                space.proposals.words.assign(<size_t>1, boundary_at(at))
            else:
                is_closed = propose(<WordSpace>space, at, &self.known, &space.proposals.words)
                for i in range(space.proposals.words.size()):
                    word = &space.proposals.words[i]
                    word.left = word.right = self.unknown_contexts[word.tag] \
                        if word.entry == UNKNOWN else self.entry_contexts[word.entry]
                # A word with one tag adds the same to every path.
                if space.proposals.words.size() > 1:
                    self._price(<WordSpace>space, at, is_closed)
            space.lattice.extend(space.proposals.words.data(), space.proposals.words.size())
        return 0

    cdef int _price(self, WordSpace space, int32_t at, bint is_closed) except -1 nogil:
        """Candidates that the rows rule out are dropped before the dearer look-ups."""
        cdef uint64_t row_keys[ROW_KEYS]
        cdef uint64_t lone_keys[LONE_KEYS + 1]
        cdef const int16_t* rows[ROW_KEYS]
        cdef Word* words = space.proposals.words.data()
        cdef size_t i, lane, coarse, fine, kept = 0, count = space.proposals.words.size()
        cdef int32_t k, cost, least = INT32_MAX
        cdef int32_t* sums = space.scores.data()
        cdef int32_t keys = context_keys(
            space, at, &self.known, is_closed, space.keys.data(), row_keys, lone_keys
        )
        for k in range(keys):
            self.row_costs.prefetch(row_keys[k])
        cdef uint8_t top = top_standing(&self.known, words)
        for i in range(count):
            words[i].cost = self.lone_costs.row(standing_key(&self.known, words + i, top))[0]
        for k in range(keys):
            rows[k] = self.row_costs.row(row_keys[k])
        if count > FEW:
            memset(sums, 0, space.scores.size() * sizeof(int32_t))
            for k in range(keys):
                for lane in range(space.scores.size()):
                    sums[lane] += rows[k][lane]
        for i in range(count):
            coarse, fine = self.coarse_lanes[words[i].tag], self.fine_lanes[words[i].tag]
            cost = words[i].cost + (sums[coarse] + sums[fine] if count > FEW else 0)
            for k in range(0 if count > FEW else keys):
                cost += rows[k][coarse] + rows[k][fine]
            words[i].cost, least = cost, min(least, cost)
        for i in range(count):
            if words[i].cost <= least + self.margin:
                words[kept] = words[i]
                kept += 1
                for k in range(LONE_KEYS):
                    self.lone_costs.prefetch(mix(lone_keys[k], words[i].tag))
        space.proposals.words.resize(kept)
        for i in range(kept if kept > 1 else 0):
            lone_keys[LONE_KEYS], cost = standing_key(&self.known, words + i, top), words[i].cost
            for k in range(LONE_KEYS + 1):
                cost += self.lone_costs.row(mix(lone_keys[k], words[i].tag))[0]
            words[i].cost = cost
        return 0

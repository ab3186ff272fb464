"""The linear model for languages with spaces: split first, then search for the tags."""

from libc.stdint cimport INT32_MAX, int16_t, int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memset
from libcpp.vector cimport vector

from kotowari._doc.doc cimport UNKNOWN
from kotowari._lattice.candidates cimport Proposer
from kotowari._lattice.lattice cimport MatrixScorer, Word, boundary_at
from kotowari._lattice.tagger cimport Workspace
from kotowari._learn.weights cimport WeightTable, mix, prefetch
from kotowari._taggers.linear.word_keys cimport (
    LONE_KEYS, ROW_KEYS, Knowledge, context_keys, propose, standing_key, summarise, top_standing,
)
from kotowari._taggers.words.items cimport WordSpace, is_boundary
from kotowari._taggers.words.tagger cimport WordTagger

cdef enum:
    FEW = 4  # candidates, above which it is quicker to add up whole rows
    LOOKAHEAD = 2  # words
    USUAL_CANDIDATES = 32

cdef struct Position:
    vector[Word] words
    uint64_t rows[ROW_KEYS]
    uint64_t lone[LONE_KEYS + 1]
    int32_t keys

MARGIN = 1.7  # by which a candidate's score may trail the best


cdef inline void _prefetch_row(WeightTable table, uint64_t key) noexcept nogil:
    """A row spans several cache lines."""
    cdef const int16_t* slot = table.slot(key)
    prefetch(slot + table.width // 2)
    prefetch(slot + table.width)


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
        cdef Position waiting[LOOKAHEAD]
        cdef Position* position
        cdef int32_t at, count = (<WordSpace>space).count
        space.scores.resize(self.row_costs.width)
        summarise(<WordSpace>space, &self.known, &space.keys)
        for at in range(count + LOOKAHEAD):
            position = &waiting[at % LOOKAHEAD]
            if at >= LOOKAHEAD:
                # A word with one tag adds the same to every path.
                if position.words.size() > 1:
                    self._price(space, position)
                space.lattice.extend(position.words.data(), position.words.size())
            if at < count:
                self._look_ahead(<WordSpace>space, at, position)
        return 0

    cdef int _look_ahead(self, WordSpace space, int32_t at, Position* position) except -1 nogil:
        """List the candidates and their keys, and start loading the weights."""
        cdef Word* word
        cdef size_t i
        cdef int32_t k
        position.words.reserve(USUAL_CANDIDATES)
        if is_boundary(space.items + at):
            position.words.assign(<size_t>1, boundary_at(at))
            return 0
        cdef bint is_closed = propose(space, at, &self.known, &position.words)
        for i in range(position.words.size()):
            word = &position.words[i]
            word.left = word.right = self.unknown_contexts[word.tag] \
                if word.entry == UNKNOWN else self.entry_contexts[word.entry]
        if position.words.size() > 1:
            position.keys = context_keys(
                space, at, &self.known, is_closed, space.keys.data(), position.rows, position.lone
            )
            for k in range(position.keys):
                _prefetch_row(self.row_costs, position.rows[k])
            for i in range(2):
                for k in range(LONE_KEYS):
                    self.lone_costs.prefetch(mix(position.lone[k], position.words[i].tag))
        return 0

    cdef int _price(self, Workspace space, Position* position) except -1 nogil:
        """Candidates that the rows rule out are dropped before the dearer look-ups."""
        cdef const uint64_t* row_keys = position.rows
        cdef uint64_t* lone_keys = position.lone
        cdef const int16_t* rows[ROW_KEYS]
        cdef Word* words = position.words.data()
        cdef size_t i, lane, coarse, fine, kept = 0, count = position.words.size()
        cdef size_t lanes = space.scores.size()
        cdef int32_t k, cost = 0, least = INT32_MAX, keys = position.keys
        cdef int16_t* sums = <int16_t*>space.scores.data()  # narrow, for more lanes at a time
        cdef const int16_t* row
        cdef uint8_t top = top_standing(&self.known, words)
        for i in range(count):
            if not i or words[i - 1].entry != UNKNOWN:  # unknown words come last, and stand alike
                cost = self.lone_costs.row(standing_key(&self.known, words + i, top))[0]
            words[i].cost = cost
        for k in range(keys):
            rows[k] = self.row_costs.row(row_keys[k])
        if count > FEW:
            memset(sums, 0, lanes * sizeof(int16_t))
            for k in range(keys):
                row = rows[k]
                for lane in range(lanes):
                    sums[lane] += row[lane]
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
                for k in range(LONE_KEYS if i > 1 else 0):
                    self.lone_costs.prefetch(mix(lone_keys[k], words[i].tag))
        position.words.resize(kept)
        for i in range(kept if kept > 1 else 0):
            lone_keys[LONE_KEYS], cost = standing_key(&self.known, words + i, top), words[i].cost
            for k in range(LONE_KEYS + 1):
                cost += self.lone_costs.row(mix(lone_keys[k], words[i].tag))[0]
            words[i].cost = cost
        return 0

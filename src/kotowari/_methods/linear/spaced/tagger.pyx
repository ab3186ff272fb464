"""Splits the text into words, then finds the tags with the least word and connection costs."""

cimport cython
from libc.stdint cimport INT32_MAX, int16_t, int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memset
from libcpp.vector cimport vector

from kotowari._doc.doc cimport UNKNOWN
from kotowari._lattice.candidates cimport CandidateGenerator
from kotowari._lattice.lattice cimport LatticeWord, MatrixScorer, bos_eos_at
from kotowari._lattice.tagger cimport Workspace
from kotowari._learn.weights cimport WeightTable
from kotowari._methods.linear.spaced.candidates cimport LexiconTables, list_tags, tables_of
from kotowari._methods.linear.spaced.features cimport (
    DENSE_KEYS, SPARSE_KEYS, ItemSummary, PositionKeys, frequency_key, position_keys, summarise,
    top_bucket,
)
from kotowari._store.hashing cimport mix, prefetch
from kotowari._tagging.words.items cimport WordWorkspace, is_bos_eos
from kotowari._tagging.words.tagger cimport WordTagger

cdef enum:
    FEW = 4  # candidates, above which it is quicker to add up whole rows
    LOOKAHEAD = 2  # words
    PREFETCHED = 2  # candidates of each word, whose sparse weights are loaded ahead
    USUAL_CANDIDATES = 32

# A word whose weights are still loading.
cdef struct PendingWord:
    vector[LatticeWord] candidates
    PositionKeys keys

MARGIN = 1.7  # by which a candidate's score may trail the best


cdef inline void _prefetch_row(WeightTable table, uint64_t key) noexcept nogil:
    """A row spans several cache lines."""
    cdef const int16_t* slot = table.slot(key)
    prefetch(slot + table.width // 2)
    prefetch(slot + table.width)


@cython.final
cdef class SpacedWorkspace(WordWorkspace):
    cdef vector[ItemSummary] summaries
    cdef vector[int16_t] column_sums  # narrow, so that an instruction adds more of them


@cython.final
cdef class SpacedTagger(WordTagger):
    cdef LexiconTables tables
    cdef CandidateGenerator generator  # this and the next keep `tables` valid
    cdef const uint8_t[::1] frequency_buckets

    cdef MatrixScorer connection_costs
    cdef const uint16_t[::1] entry_connection_ids
    cdef const uint16_t[::1] unknown_connection_ids  # by tag

    cdef WeightTable dense_costs, sparse_costs  # the terms of a candidate's word cost
    cdef const uint16_t[::1] coarse_columns, fine_columns  # by tag
    cdef int32_t margin

    def __init__(self, arrays, tags, settings, bint spaced):
        super().__init__(arrays, tags, spaced)
        arrays = arrays.section("linear")
        entries = len(self.lexicon)
        cdef uint16_t ids = settings["contexts"]
        cdef uint16_t columns = settings["lanes"]
        self.score_per_cost = -1 / settings["scale"]

        self.generator = CandidateGenerator(self.lexicon, arrays.section("unknown_tags"))
        self.frequency_buckets = arrays.get("standings", "B", length=entries)
        self.tables = tables_of(self.generator, &self.frequency_buckets[0])

        arrays.require(ids > 0, "pair_costs")
        matrix = arrays.narrow("pair_costs", "h", length=<uint32_t>ids * ids)
        self.connection_costs = MatrixScorer(matrix, ids)
        self.entry_connection_ids = arrays.get("entry_contexts", "H", length=entries, below=ids)
        self.unknown_connection_ids = \
            arrays.get("unknown_contexts", "H", length=len(tags), below=ids)

        self.dense_costs = WeightTable(arrays.section("row_costs"), columns)
        self.sparse_costs = WeightTable(arrays.section("lone_costs"), 1)
        self.coarse_columns = arrays.get("coarse_lanes", "H", length=len(tags), below=columns)
        self.fine_columns = arrays.get("fine_lanes", "H", length=len(tags), below=columns)
        self.margin = <uint16_t>int(MARGIN * settings["scale"])

    cdef Workspace workspace(self):
        cdef SpacedWorkspace space = SpacedWorkspace(self.connection_costs)
        space.column_sums.resize(self.dense_costs.width)
        return space

    cdef int fill(self, Workspace space) except -1 nogil:
        return self._fill(<SpacedWorkspace>space)

    cdef int _fill(self, SpacedWorkspace space) except -1 nogil:
        cdef PendingWord queue[LOOKAHEAD]
        cdef PendingWord* pending
        cdef int32_t at
        summarise(space, &self.tables, &space.summaries)
        for at in range(space.count + LOOKAHEAD):
            pending = &queue[at % LOOKAHEAD]
            if at >= LOOKAHEAD:
                # A word with one tag adds the same to every path.
                if pending.candidates.size() > 1:
                    self._set_word_costs(pending, space.column_sums.data())
                space.lattice.extend(pending.candidates.data(), pending.candidates.size())
            if at < space.count:
                self._look_ahead(space, at, pending)
        return 0

    cdef int _look_ahead(self, SpacedWorkspace space, int32_t at,
                         PendingWord* pending) except -1 nogil:
        """List the candidates and their keys, and start loading the weights."""
        cdef vector[LatticeWord]* candidates = &pending.candidates
        cdef LatticeWord* word
        cdef size_t i
        cdef int32_t k
        candidates.reserve(USUAL_CANDIDATES)
        if is_bos_eos(space.items + at):
            candidates.assign(<size_t>1, bos_eos_at(at))
            return 0
        cdef bint is_closed = list_tags(space, at, &self.tables, candidates)
        for i in range(candidates.size()):
            word = candidates.data() + i
            word.left_id = word.right_id = self.unknown_connection_ids[word.tag] \
                if word.entry == UNKNOWN else self.entry_connection_ids[word.entry]
        if candidates.size() > 1:
            position_keys(space, at, &self.tables, is_closed, space.summaries.data(), &pending.keys)
            for k in range(pending.keys.dense_count):
                _prefetch_row(self.dense_costs, pending.keys.dense[k])
            for i in range(PREFETCHED):
                self._prefetch_sparse(&pending.keys, pending.candidates[i].tag)
        return 0

    cdef inline void _prefetch_sparse(self, const PositionKeys* keys, uint16_t tag) noexcept nogil:
        cdef int32_t k
        for k in range(SPARSE_KEYS):
            self.sparse_costs.prefetch(mix(keys.sparse[k], tag))

    cdef int _set_word_costs(self, PendingWord* pending, int16_t* sums) except -1 nogil:
        """Candidates that the dense features rule out are dropped before the slower look-ups."""
        cdef const PositionKeys* keys = &pending.keys
        cdef LatticeWord* words = pending.candidates.data()
        cdef size_t count = pending.candidates.size()
        cdef uint8_t top = top_bucket(&self.tables, words)
        cdef size_t i, kept = 0
        cdef int32_t cost = 0
        for i in range(count):
            if not i or words[i - 1].entry != UNKNOWN:  # unknown words come last, and are alike
                cost = self.sparse_costs.row(frequency_key(&self.tables, words + i, top))[0]
            words[i].cost = cost
        cdef int32_t least = self._add_dense_costs(keys, words, count, sums)
        for i in range(count):
            if words[i].cost <= least + self.margin:
                words[kept] = words[i]
                kept += 1
                if i >= PREFETCHED:
                    self._prefetch_sparse(keys, words[i].tag)
        pending.candidates.resize(kept)
        if kept > 1:
            for i in range(kept):
                words[i].cost += self._sparse_cost(keys, words + i, top)
        return 0

    cdef inline int32_t _add_dense_costs(self, const PositionKeys* keys, LatticeWord* words,
                                         size_t count, int16_t* sums) noexcept nogil:
        """Returns the least of the new costs."""
        cdef const int16_t* rows[DENSE_KEYS]
        cdef const int16_t* row
        cdef size_t i, column, coarse, fine
        cdef size_t width = self.dense_costs.width
        cdef int32_t row_count = keys.dense_count
        cdef int32_t k, cost, least = INT32_MAX
        for k in range(row_count):
            rows[k] = self.dense_costs.row(keys.dense[k])
        if count > FEW:
            memset(sums, 0, width * sizeof(int16_t))
            for k in range(row_count):
                row = rows[k]
                for column in range(width):
                    sums[column] += row[column]
            rows[0] = sums
            row_count = 1
        for i in range(count):
            coarse = self.coarse_columns[words[i].tag]
            fine = self.fine_columns[words[i].tag]
            cost = words[i].cost
            for k in range(row_count):
                cost += rows[k][coarse] + rows[k][fine]
            words[i].cost = cost
            least = min(least, cost)
        return least

    cdef inline int32_t _sparse_cost(self, const PositionKeys* keys, const LatticeWord* word,
                                     uint8_t top) noexcept nogil:
        cdef uint64_t frequency = frequency_key(&self.tables, word, top)
        cdef int32_t k, cost = self.sparse_costs.row(mix(frequency, word.tag))[0]
        for k in range(SPARSE_KEYS):
            cost += self.sparse_costs.row(mix(keys.sparse[k], word.tag))[0]
        return cost

"""Finds the path with the least sum of word costs and connection costs, as MeCab does.

Unlike MeCab's, a word cost also depends on the letters around the word. The boundaries are scored
first and the certain ones fixed, so that most of the lattice is never built.
"""

cimport cython
from libc.stdint cimport int16_t, int32_t, uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport UNKNOWN
from kotowari._lattice.candidates cimport CandidateGenerator
from kotowari._lattice.lattice cimport BOS_EOS, LatticeWord, MatrixScorer, lattice_word
from kotowari._lattice.tagger cimport Tagger, Workspace, cut_at_boundaries
from kotowari._learn.weights cimport WeightTable
from kotowari._lexicon.lexicon cimport Lexicon
from kotowari._methods.linear.boundaries.features cimport BOUNDARY_COLUMNS
from kotowari._methods.linear.boundaries.rescorer cimport BoundaryRescorer
from kotowari._methods.linear.boundaries.scores cimport score_boundaries
from kotowari._methods.linear.lattice.features cimport (
    BOUNDARY_BUCKETS, SIDE_KEYS, UNKNOWN_KEYS, after_keys, before_keys, boundary_bucket,
    unknown_keys,
)
from kotowari._methods.linear.lattice.pruning cimport fix_boundaries
from kotowari._store.narrow cimport NarrowArray
from kotowari._text.characters cimport SPACE
from kotowari._text.folding cimport CUT, FREE, JOINED, Letter


@cython.final
cdef class LatticeWorkspace(Workspace):
    cdef vector[int32_t] boundary_buffer  # for `score_boundaries`


@cython.final
cdef class LatticeTagger(Tagger):
    cdef WeightTable boundary_weights
    cdef BoundaryRescorer rescorer  # or None
    cdef int32_t rescorer_margin, join_below, cut_above, margin_limit
    cdef CandidateGenerator generator

    cdef MatrixScorer connection_costs
    cdef const uint16_t[::1] entry_connection_ids
    cdef const uint16_t[::1] unknown_connection_ids  # by tag

    # The terms of a candidate's word cost.
    cdef NarrowArray word_costs  # by entry
    cdef const int16_t[::1] boundary_costs  # by the bucket of the score at its end
    cdef WeightTable side_costs, unknown_costs
    cdef int32_t lengthening_cost  # for すごーい as すごい
    cdef const uint16_t[::1] groups, unknown_columns  # by tag: its column in those two tables
    cdef const uint16_t[::1] entry_kinds

    def __init__(self, Lexicon lexicon not None, decoder, arrays, settings, bint spaced):
        entries, tags = len(lexicon), len(lexicon.tags)
        cdef uint16_t ids = settings["contexts"]
        cdef uint16_t groups = settings["groups"]
        cdef uint16_t columns = settings["unknown_lanes"]
        self.decoder = decoder
        self.spaced = spaced
        self.score_per_cost = -1 / settings["scale"]

        self.boundary_weights = WeightTable(arrays.section("edge_weights"), BOUNDARY_COLUMNS)
        if templates := settings.get("second_look"):
            self.rescorer = BoundaryRescorer(lexicon, arrays.section("second_look"), templates)
            self.rescorer_margin = <int16_t>settings["second_doubt"]
        self.join_below = settings["join_below"]
        self.cut_above = settings["cut_above"]
        self.margin_limit = settings["doubt_limit"]
        self.generator = CandidateGenerator(lexicon, arrays.section("unknown_tags"))

        arrays.require(ids > 0, "pair_costs")
        matrix = arrays.narrow("pair_costs", "h", length=<uint32_t>ids * ids)
        self.connection_costs = MatrixScorer(matrix, ids)
        self.entry_connection_ids = arrays.get("entry_contexts", "H", length=entries, below=ids)
        self.unknown_connection_ids = arrays.get("unknown_contexts", "H", length=tags, below=ids)

        self.word_costs = arrays.narrow("entry_costs", "h", length=entries)
        self.boundary_costs = arrays.get("edge_costs", "h", length=BOUNDARY_BUCKETS)
        self.side_costs = WeightTable(arrays.section("side_costs"), groups)
        self.unknown_costs = WeightTable(arrays.section("unknown_costs"), columns)
        self.lengthening_cost = <int16_t>settings["stretch_cost"]
        self.groups = arrays.get("groups", "H", length=tags, below=groups)
        self.unknown_columns = arrays.get("unknown_lanes", "H", length=tags, below=columns)
        self.entry_kinds = arrays.get("entry_kinds", "H", length=entries)

    cdef Workspace workspace(self):
        cdef Workspace space = LatticeWorkspace(self.connection_costs)
        space.text.pads_lines = True
        return space

    cdef int prepare(self, Workspace space) except -1 nogil:
        self._prune(<LatticeWorkspace>space)
        return space.text.length

    cdef int fill(self, Workspace space) except -1 nogil:
        cdef int32_t at
        for at in range(space.text.length):
            if space.lattice.reaches(at):
                self._extend(space, at)
        return 0

    cdef int cut(self, Workspace space) except -1 nogil:
        """The same words as the full search finds, from searching only near free boundaries."""
        cdef int32_t free_count = self._prune(<LatticeWorkspace>space)
        cdef Letter* letters = space.text.letters
        cdef LatticeWord word
        cdef int32_t at
        if free_count:
            space.lattice.begin(space.text.length, False)
            self._fill_near_free_boundaries(space)
            space.lattice.finish()
            space.lattice.best(&space.path)
            for word in space.path.words:
                for at in range(word.begin + 1, word.end):
                    letters[at].boundary = JOINED
        return cut_at_boundaries(space)

    cdef int32_t _prune(self, LatticeWorkspace space) except -1 nogil:
        """Score the boundaries, fix the certain ones, and return how many stay free."""
        cdef int32_t* scores = \
            score_boundaries(self.boundary_weights, space.text, &space.boundary_buffer)
        if self.rescorer is not None:
            self.rescorer.rescore(space.text, scores, self.rescorer_margin, NULL)
        space.generated.boundary_scores = scores
        space.generated.margin_limit = self.margin_limit
        return fix_boundaries(
            space.text.letters, space.text.length, scores, self.join_below, self.cut_above
        )

    cdef int _fill_near_free_boundaries(self, Workspace space) except -1 nogil:
        """A word that is alone at a cut is on every path, so what lies beyond it cannot matter.

        The search runs from the last such word before each free boundary to the first after it.
        One BOS_EOS word spans each stretch between.
        """
        cdef const Letter* letters = space.text.letters
        cdef int32_t length = space.text.length
        cdef int32_t free, start, at = 0
        cdef LatticeWord skipped
        while at < length:
            free = at + 1
            while free < length and letters[free].boundary != FREE:
                free += 1
            start = length if free == length else self._sole_word_before(space, at, free)
            if start > at:
                skipped = lattice_word(begin=at, end=start, resume=start, entry=BOS_EOS, tag=0)
                space.lattice.extend(&skipped, 1)
            at = start
            while at < length:
                if space.lattice.reaches(at) and self._extend(space, at) and at >= free:
                    at = space.generated.words[0].resume
                    break
                at += 1
        return 0

    cdef int32_t _sole_word_before(self, Workspace space, int32_t first,
                                   int32_t free) except -1 nogil:
        """Where the last word that is alone at a cut begins, or `first` if there is none."""
        cdef const Letter* letters = space.text.letters
        cdef int32_t at = free - 1
        while at > first and letters[at].boundary != CUT:
            at -= 1
        while at > first:
            at -= 1
            if letters[at].boundary == CUT and letters[at].script != SPACE:
                self.generator.generate(letters, at, &space.generated)
                if space.generated.words.size() == 1:
                    break
        return at

    cdef inline int _extend(self, Workspace space, int32_t at) except -1 nogil:
        """Add the words that begin at `at`. Returns whether there is one, alone at a cut."""
        cdef const Letter* letters = space.text.letters
        cdef vector[LatticeWord]* words = &space.generated.words
        self.generator.generate(letters, at, &space.generated)
        self._set_word_costs(letters, space.generated.boundary_scores, words.data(), words.size())
        space.lattice.extend(words.data(), words.size())
        return words.size() == 1 and letters[at].boundary == CUT

    cdef void _set_word_costs(self, const Letter* letters, const int32_t* scores,
                              LatticeWord* words, size_t count) noexcept nogil:
        """Set the costs and connection ids of the words that begin at one position."""
        cdef uint64_t keys[UNKNOWN_KEYS]
        # Words with the same span are neighbours, and use the same rows.
        cdef const int16_t* side_rows[2 * SIDE_KEYS]
        cdef const int16_t* unknown_rows[UNKNOWN_KEYS]
        cdef int32_t side_rows_end = -1, unknown_rows_end = -1
        cdef LatticeWord* word
        cdef int32_t k
        cdef size_t i
        if not count or words.entry == BOS_EOS:
            return
        if count == 1 and letters[words.begin].boundary == CUT:
            # Every path has this word, so only its connection costs matter.
            words.left_id = words.right_id = self.unknown_connection_ids[words.tag] \
                if words.entry == UNKNOWN else self.entry_connection_ids[words.entry]
            return
        before_keys(letters + words.begin, keys)
        for k in range(SIDE_KEYS):
            side_rows[k] = side_rows[SIDE_KEYS + k] = self.side_costs.row(keys[k])
        for i in range(count):
            word = words + i
            if word.end != side_rows_end:
                side_rows_end = word.end
                after_keys(letters + word.end, keys)
                for k in range(SIDE_KEYS):
                    side_rows[SIDE_KEYS + k] = self.side_costs.row(keys[k])
            word.cost = self.boundary_costs[boundary_bucket(scores[word.end])]
            for k in range(2 * SIDE_KEYS):
                word.cost += side_rows[k][self.groups[word.tag]]
            if word.entry != UNKNOWN:
                word.cost += self.word_costs.signed_at(word.entry)
                word.cost += self.lengthening_cost if word.flags else 0
                word.left_id = word.right_id = self.entry_connection_ids[word.entry]
                continue
            if word.end != unknown_rows_end:
                unknown_rows_end = word.end
                unknown_keys(letters, scores, word, words, &self.entry_kinds[0], keys)
                # Two loops, so that all the slots are loading before the first is read.
                for k in range(UNKNOWN_KEYS):
                    unknown_rows[k] = self.unknown_costs.slot(keys[k])
                for k in range(UNKNOWN_KEYS):
                    unknown_rows[k] = self.unknown_costs.checked(unknown_rows[k], keys[k])
            for k in range(UNKNOWN_KEYS):
                word.cost += unknown_rows[k][self.unknown_columns[word.tag]]
            word.left_id = word.right_id = self.unknown_connection_ids[word.tag]

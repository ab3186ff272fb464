"""Analysis without a lattice: every boundary is fixed by its score, and tags are picked in turn."""

cimport cython
from libc.stdint cimport INT32_MIN, int16_t, int32_t, uint64_t

from kotowari._doc.doc cimport UNKNOWN
from kotowari._lattice.candidates cimport CandidateGenerator
from kotowari._lattice.lattice cimport BOS_EOS, LatticeWord, bos_eos_at
from kotowari._lattice.tagger cimport Tagger, Workspace, cut_at_boundaries
from kotowari._learn.classifier cimport MAX_ATTRIBUTES, SCORE_UNIT, Classifier
from kotowari._learn.weights cimport WeightTable
from kotowari._lexicon.lexicon cimport Lexicon
from kotowari._methods.linear.boundaries.features cimport BOUNDARY_COLUMNS, BOUNDARY_UNIT
from kotowari._methods.linear.boundaries.rescorer cimport BoundaryRescorer
from kotowari._methods.linear.boundaries.scores cimport score_boundaries
from kotowari._methods.linear.pointwise.attributes cimport candidate_attributes, span_attributes
from kotowari._methods.linear.pointwise.candidates cimport (
    PointwiseWorkspace, list_candidates, next_span,
)
from kotowari._text.characters cimport NEWLINE, SYMBOL
from kotowari._text.folding cimport CUT, FREE, JOINED, Letter

from kotowari._methods.linear.pointwise.attributes import ATTRIBUTES

cdef enum:
    SURE = SCORE_UNIT // 16  # the first candidate that scores more is taken, whatever follows
    FIRST_SIGN = 0x2000  # the symbols below it make faces, such as ^_^


cdef inline bint _are_two_signs(const Letter* left, const Letter* right) noexcept nogil:
    """Most signs and emoji have no weights, and two different ones are seldom one word."""
    return (max(left.script, right.script) == SYMBOL) & (left.code != right.code) \
        & (max(left.code, right.code) >= FIRST_SIGN)


@cython.final
cdef class PointwiseTagger(Tagger):
    cdef WeightTable boundary_weights
    cdef BoundaryRescorer rescorer
    cdef int32_t rescorer_margin
    cdef CandidateGenerator generator
    cdef WeightTable frequent  # see `list_candidates`
    cdef Classifier known, unknown  # they rank the candidates of a span

    def __init__(self, Lexicon lexicon not None, decoder, arrays, settings):
        own = settings["fast"]
        self.decoder = decoder
        self.score_per_cost = -1.0 / <int>SCORE_UNIT
        self.boundary_weights = WeightTable(arrays.section("linear.edge_weights"), BOUNDARY_COLUMNS)
        self.rescorer = \
            BoundaryRescorer(lexicon, arrays.section("linear.second_look"), settings["second_look"])
        self.rescorer_margin = <int16_t>own["doubt"]
        self.generator = CandidateGenerator(lexicon, arrays.section("linear.unknown_tags"))
        self.frequent = WeightTable(arrays.section("fast.frequent"), 2)
        self.known = Classifier(arrays.section("fast.known"), ATTRIBUTES, own["known"], 2)
        self.unknown = Classifier(arrays.section("fast.unknown"), ATTRIBUTES, own["unknown"], 2)

    cdef Workspace workspace(self):
        cdef Workspace space = PointwiseWorkspace()
        space.text.pads_lines = True
        return space

    cdef int prepare(self, Workspace space) except -1 nogil:
        """Fix every boundary. Scores cannot be predicted, so this does not branch on them."""
        cdef int32_t* scores = score_boundaries(
            self.boundary_weights, space.text, &(<PointwiseWorkspace>space).boundary_buffer
        )
        cdef Letter* letters = space.text.letters
        cdef int32_t at, is_cut, threshold
        self.rescorer.rescore(space.text, scores, self.rescorer_margin, NULL)
        for at in range(1, space.text.length):
            threshold = -BOUNDARY_UNIT * _are_two_signs(letters + at - 1, letters + at)
            is_cut = (scores[at] > threshold) \
                | (min(letters[at - 1].script, letters[at].script) <= NEWLINE)
            letters[at].boundary |= \
                (letters[at].boundary == FREE) * (JOINED + is_cut * (CUT - JOINED))
        return space.text.length

    cdef int cut(self, Workspace space) except -1 nogil:
        self.prepare(space)
        return cut_at_boundaries(space)

    cdef int _search(self, Workspace space, size_t wanted) except -1 nogil:
        if wanted > 1:
            return Tagger._search(self, space, wanted)
        space.wanted = 1
        self.prepare(space)
        return self._pick_tags(<PointwiseWorkspace>space)

    cdef int fill(self, Workspace space) except -1 nogil:
        """Only for N-best lists, which differ in their tags alone."""
        self._pick_tags(<PointwiseWorkspace>space)
        cdef const LatticeWord* word = (<PointwiseWorkspace>space).span_candidates.data()
        while word.begin < space.text.length:
            space.lattice.extend(word, next_span(word) - word)
            word = next_span(word)
        return 0

    cdef int _pick_tags(self, PointwiseWorkspace space) except -1 nogil:
        """Fill the path, from left to right."""
        cdef LatticeWord bos = bos_eos_at(-1)
        cdef const LatticeWord* chosen = &bos
        cdef size_t count, best
        list_candidates(self.generator, self.frequent, space)
        cdef LatticeWord* words = space.span_candidates.data()
        space.path.words.clear()
        space.path.cost = 0
        while words.begin < space.text.length:
            count = next_span(words) - words
            best = self._rank(space, chosen, words, count) if count > 1 else 0
            chosen = words + best
            if chosen.entry != BOS_EOS:
                space.path.words.push_back(chosen[0])
            words += count
        return 0

    cdef inline size_t _rank(self, Workspace space, const LatticeWord* before, LatticeWord* words,
                             size_t count) noexcept nogil:
        """Return the best candidate of a span, and give each the cost by which it trails that."""
        cdef uint64_t attributes[MAX_ATTRIBUTES]
        cdef int32_t class_scores[2]
        cdef int32_t score, best_score = INT32_MIN
        cdef size_t rank, best = 0
        span_attributes(space.text.letters, before, words, words + count, attributes)
        for rank in range(count):
            if best_score > SURE and space.wanted == 1:
                break
            candidate_attributes(words + rank, rank, attributes)
            if words.entry == UNKNOWN:
                self.unknown.scores(attributes, class_scores)
            else:
                self.known.scores(attributes, class_scores)
            score = class_scores[1]
            words[rank].cost = -score
            if best_score <= SURE and score > best_score:
                best, best_score = rank, score
        for rank in range(count):
            words[rank].cost = max(words[rank].cost + best_score, 1) * (rank != best)
        return best

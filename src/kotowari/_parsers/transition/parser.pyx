"""Finds a tree with the beam, and then labels its arcs."""

from libc.stdint cimport int16_t, int32_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport Arc
from kotowari._learn.classifier cimport MAX_TEMPLATES, SCORE_UNIT, Classifier, Templates
from kotowari._learn.weights cimport WeightTable
from kotowari._parsers.parser cimport Parser, ParserSentence
from kotowari._parsers.transition.labels cimport (
    Family, LabelAttributes, find_families, label_attributes, set_label,
)
from kotowari._parsers.transition.search cimport MOVES, Beam, MoveWeights

from kotowari._parsers.transition.labels import LABEL_ATTRIBUTES
from kotowari._parsers.transition.search import MOVE_ATTRIBUTES

cdef enum:
    WIDEST_BEAM = 4096


cdef class _StoredWeights(MoveWeights):
    cdef WeightTable table

    def __init__(self, arrays):
        self.table = WeightTable(arrays, MOVES)

    cdef void score_moves(self, const uint64_t* keys, size_t count, float* scores) noexcept nogil:
        cdef int32_t[3] sums = [0, 0, 0]
        cdef const int16_t* slots[MAX_TEMPLATES]
        cdef const int16_t* row
        cdef size_t k, move
        for k in range(count):
            slots[k] = self.table.slot(keys[k])
        for k in range(count):
            row = self.table.checked(slots[k], keys[k])
            for move in range(<size_t>MOVES):
                sums[move] += row[move]
        for move in range(<size_t>MOVES):
            scores[move] = <float>sums[move] / <int>SCORE_UNIT


cdef class TransitionParser(Parser):
    cdef Templates templates
    cdef MoveWeights weights
    cdef Classifier labeller
    cdef size_t width
    cdef float margin

    def __init__(self, arrays, tags, settings):
        arrays = arrays.section("parser")
        relations = settings["relations"]
        super().__init__(tags, relations)
        self.max_words = 100_000  # the beam takes a few kB for each
        self.templates = Templates(MOVE_ATTRIBUTES, settings["moves"])
        self.weights = _StoredWeights(arrays.section("moves"))
        self.labeller = Classifier(
            arrays.section("labels"), LABEL_ATTRIBUTES, settings["labels"], len(relations)
        )
        self.width = settings["beam"]
        self.margin = settings["margin"]
        arrays.require(0 < self.width <= WIDEST_BEAM and self.margin >= 0, "settings")

    cdef int parse_sentence(self, ParserSentence* sentence) except -1 nogil:
        with gil:
            beam = Beam(self.templates, self.weights, self.width, self.margin)
            return self._parse(sentence, beam)

    cdef int _parse(self, ParserSentence* sentence, Beam beam) except -1:
        cdef LabelAttributes attributes
        cdef vector[int32_t] heads = vector[int32_t](sentence.count)
        cdef vector[Family] families
        cdef int32_t word, _
        cdef uint32_t label
        with nogil:
            beam.begin(sentence.words, sentence.count)
            for _ in range(2 * sentence.count - 1):
                beam.advance(NULL, -1)
            beam.heads_of(beam.first, heads.data())
            find_families(sentence.words, heads.data(), sentence.count, &families)
            for word in range(sentence.count):
                if heads[word] >= 0:
                    label_attributes(sentence.words, &families[1], word, &attributes)
                    label = self.labeller.best(<uint64_t*>&attributes)
                    set_label(&families[1], word, label)
                    sentence.arcs[word] = Arc(head_offset=heads[word] - word, relation=label + 1)
        return 0


load_parser = TransitionParser

"""Finds where bunsetsu start."""

from libc.stdint cimport int16_t, int32_t, uint64_t

from kotowari._doc.doc cimport STARTS_BUNSETSU
from kotowari._learn.classifier cimport MAX_FACTS
from kotowari._parsers.bunsetsu.facts cimport edge_facts
from kotowari._parsers.parser cimport Unit

from kotowari._parsers.bunsetsu.facts import EDGE_FACTS


cdef class Chunker:
    """Most edges lie between tag groups that the corpus always joins, or always cuts."""

    def __init__(self, arrays, tags, settings):
        self.edges = Classifier(arrays.section("edges"), EDGE_FACTS, settings["edges"], 2)
        self.network = \
            Network(arrays.section("edge_network"), EDGE_FACTS, settings.get("edge_network"))
        self.doubt = <int16_t>settings.get("edge_doubt", 0)
        self.width = len({tag.group for tag in tags}) + 1
        self.verdicts = arrays.get("verdicts", "B", length=self.width * self.width)

    cdef void mark(self, Sentence* sentence) noexcept nogil:
        cdef const Unit* unit
        cdef int32_t at, verdict
        sentence.tokens.flags |= STARTS_BUNSETSU
        for at in range(1, sentence.count):
            unit = sentence.units + at
            verdict = self.verdicts[(unit - 1).group * self.width + unit.group]
            if verdict == CUT or verdict == OPEN and self._score(sentence, at) > 0:
                sentence.tokens[at].flags |= STARTS_BUNSETSU

    cdef int32_t _score(self, const Sentence* sentence, int32_t edge) noexcept nogil:
        cdef uint64_t facts[MAX_FACTS]
        cdef int32_t[2] linear = [0, 0]
        edge_facts(sentence, edge, facts)
        cdef int32_t score = self.network.score(facts)
        if -self.doubt <= score <= self.doubt:
            self.edges.scores(facts, linear)
        return score + linear[1]


ALWAYS_JOINED, ALWAYS_CUT = JOINED, CUT

"""Finds where bunsetsu start."""

from libc.stdint cimport int32_t, uint64_t

from kotowari._doc.doc cimport STARTS_BUNSETSU
from kotowari._learn.classifier cimport MAX_FACTS
from kotowari._parsers.bunsetsu.facts cimport edge_facts
from kotowari._parsers.parser cimport Unit

from kotowari._parsers.bunsetsu.facts import EDGE_FACTS


cdef class Chunker:
    """Pairs of tag groups that the corpus never cuts need no classifier, and are half of all."""

    def __init__(self, arrays, tags, settings):
        self.edges = Classifier(arrays.section("edges"), EDGE_FACTS, settings["edges"], 2)
        self.width = len({tag.group for tag in tags}) + 1
        self.always_joined = arrays.get("always_joined", "B", length=self.width * self.width)

    cdef void mark(self, Sentence* sentence) noexcept nogil:
        cdef uint64_t facts[MAX_FACTS]
        cdef const Unit* unit
        cdef int32_t at
        sentence.tokens.flags |= STARTS_BUNSETSU
        for at in range(1, sentence.count):
            unit = sentence.units + at
            if not self.always_joined[(unit - 1).group * self.width + unit.group]:
                edge_facts(sentence, at, facts)
                if self.edges.best(facts):
                    sentence.tokens[at].flags |= STARTS_BUNSETSU

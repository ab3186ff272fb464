"""Finds where bunsetsu start."""

from libc.stdint cimport int16_t, int32_t, uint64_t

from kotowari._doc.doc cimport STARTS_BUNSETSU
from kotowari._parsers.bunsetsu.attributes cimport (
    ChunkBoundaryAttributes, chunk_boundary_attributes,
)
from kotowari._parsers.parser cimport ParserWord

from kotowari._parsers.bunsetsu.attributes import CHUNK_BOUNDARY_ATTRIBUTES

ALWAYS_JOINED, ALWAYS_CUT = JOINED, CUT


cdef class Chunker:
    """Most boundaries lie between tag groups that the corpus always joins, or always cuts.

    A rule settles those, and only the others are scored.
    """

    def __init__(self, arrays, tags, settings):
        names = CHUNK_BOUNDARY_ATTRIBUTES
        self.classifier = Classifier(arrays.section("edges"), names, settings["edges"], 2)
        self.network = Network(arrays.section("edge_network"), names, settings.get("edge_network"))
        self.margin = <int16_t>settings.get("edge_doubt", 0)
        self.group_count = len({tag.group for tag in tags}) + 1
        self.rules = arrays.get("verdicts", "B", length=self.group_count * self.group_count)

    cdef void chunk(self, ParserSentence* sentence) noexcept nogil:
        """Flag the tokens that start a bunsetsu."""
        cdef const ParserWord* words = sentence.words
        cdef int32_t at, rule
        sentence.tokens[0].flags |= STARTS_BUNSETSU
        for at in range(1, sentence.count):
            rule = self.rules[words[at - 1].group * self.group_count + words[at].group]
            if rule == CUT or rule == UNDECIDED and self._score(sentence, at) > 0:
                sentence.tokens[at].flags |= STARTS_BUNSETSU

    cdef int32_t _score(self, const ParserSentence* sentence, int32_t word) noexcept nogil:
        """Above 0 if the word starts a bunsetsu."""
        cdef ChunkBoundaryAttributes attributes
        cdef int32_t[2] by_class = [0, 0]
        chunk_boundary_attributes(sentence, word, &attributes)
        cdef int32_t score = self.network.score(<uint64_t*>&attributes)
        if -self.margin <= score <= self.margin:
            self.classifier.scores(<uint64_t*>&attributes, by_class)
        return score + by_class[1]

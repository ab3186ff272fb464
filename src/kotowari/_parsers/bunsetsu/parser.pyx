"""From the end of the sentence, each bunsetsu picks the best head that crosses no arc."""

from libc.stdint cimport INT32_MIN, int16_t, int32_t, uint8_t, uint64_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport Arc
from kotowari._learn.classifier cimport Classifier
from kotowari._learn.network cimport Network
from kotowari._parsers.bunsetsu.attributes cimport (
    FIRST_BETWEEN, INSIDE, MAX_CANDIDATES, ArcAttributes, ParserBunsetsu, arc_attributes, attach,
    candidate_heads, describe_bunsetsu, last_bunsetsu,
)
from kotowari._parsers.bunsetsu.chunker cimport Chunker
from kotowari._parsers.parser cimport ROOT_RELATION, Parser, ParserSentence

from kotowari._parsers.bunsetsu.attributes import ARC_ATTRIBUTES


cdef class BunsetsuParser(Parser):
    cdef Chunker chunker
    cdef Network network
    cdef int32_t threshold  # a score of the network's above this ends the search for a head
    cdef Classifier classifier  # adds its score for the heads within `margin` of the best
    cdef int32_t margin
    cdef Classifier labeller
    cdef const uint8_t[::1] is_function  # by tag

    def __init__(self, arrays, tags, settings):
        arrays = arrays.section("parser")
        relations = settings["relations"]
        names = ARC_ATTRIBUTES
        super().__init__(tags, ["dep", *relations])
        self.chunker = Chunker(arrays, tags, settings)
        self.classifier = Classifier(arrays.section("links"), names, settings["links"], 2)
        self.labeller = \
            Classifier(arrays.section("kinds"), names, settings["kinds"], len(relations))
        self.network = Network(arrays.section("link_network"), names, settings.get("link_network"))
        self.threshold = <int16_t>settings["sure"]
        self.margin = <int16_t>settings.get("link_doubt", 0)
        self.is_function = arrays.get("is_function", "B", length=len(tags))

    cdef int parse_sentence(self, ParserSentence* sentence) except -1 nogil:
        cdef vector[ParserBunsetsu] chunks
        cdef int32_t at, word, content, last
        self.chunker.chunk(sentence)
        describe_bunsetsu(sentence, &self.is_function[0], &chunks)
        last = last_bunsetsu(chunks)
        for at in range(last, -1, -1):
            content = chunks[at].content_word
            for word in range(chunks[at].first, chunks[at].stop):
                sentence.arcs[word] = Arc(head_offset=content - word, relation=INSIDE)
            if at == last:
                sentence.arcs[content].relation = ROOT_RELATION
            else:
                sentence.arcs[content] = self._attach_to_best_head(sentence, &chunks, at)
        return 0

    cdef Arc _attach_to_best_head(self, const ParserSentence* sentence,
                                  vector[ParserBunsetsu]* chunks, int32_t at) noexcept nogil:
        """Attach a bunsetsu, and return the arc of its content word."""
        cdef ArcAttributes attributes[MAX_CANDIDATES]
        cdef int32_t heads[MAX_CANDIDATES]
        cdef int32_t scores[MAX_CANDIDATES]
        cdef int32_t count = candidate_heads(chunks[0], at, heads)
        cdef int32_t k, scored = 0
        for k in range(count):
            arc_attributes(sentence.words, chunks[0], at, heads[k], k, &attributes[k])
            scores[k] = self.network.score(<uint64_t*>&attributes[k]) if count > 1 else 0
            scored += 1
            if scores[k] > self.threshold:
                break
        cdef int32_t best = self._best(attributes, scores, scored)
        cdef int32_t relation = self.labeller.best(<uint64_t*>&attributes[best])
        attach(chunks.data(), at, heads[best], relation)
        return Arc(head_offset=chunks[0][heads[best]].content_word - chunks[0][at].content_word,
                   relation=FIRST_BETWEEN + relation)

    cdef int32_t _best(self, const ArcAttributes* attributes, const int32_t* scores,
                       int32_t count) noexcept nogil:
        """The best candidate by the network's `scores`. The classifier decides a close call."""
        cdef int32_t by_class[2]
        cdef int32_t k, best = 0, contenders = 0, top = INT32_MIN
        for k in range(count):
            if scores[k] > top:
                best, top = k, scores[k]
        cdef int32_t floor = top - self.margin
        for k in range(count):
            contenders += scores[k] >= floor
        if contenders <= 1:
            return best
        top = INT32_MIN
        for k in range(count):
            if scores[k] >= floor:
                self.classifier.scores(<const uint64_t*>&attributes[k], by_class)
                if scores[k] + by_class[1] > top:
                    best, top = k, scores[k] + by_class[1]
        return best


load_parser = BunsetsuParser

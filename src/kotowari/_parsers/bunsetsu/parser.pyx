"""From the end of the sentence, each bunsetsu picks the best head that crosses no arc."""

from libc.stdint cimport INT32_MIN, int16_t, int32_t, uint8_t, uint64_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport Arc
from kotowari._learn.classifier cimport MAX_FACTS, Classifier
from kotowari._learn.network cimport Network
from kotowari._parsers.bunsetsu.chunker cimport Chunker
from kotowari._parsers.bunsetsu.facts cimport (
    MAX_CANDIDATES, Chunk, attach, candidates, find_chunks, link_facts,
)
from kotowari._parsers.parser cimport ROOT_RELATION, Parser, Sentence

from kotowari._parsers.bunsetsu.facts import LINK_FACTS

cdef enum:
    INSIDE = 1  # the relation of a word to the core of its own bunsetsu


cdef class BunsetsuParser(Parser):
    cdef Chunker chunker
    cdef Classifier links, kinds
    cdef Network network
    cdef int32_t sure  # a score of the network's that ends the search for a head
    cdef int32_t doubt  # `links` has its say among the heads that score within this of the best
    cdef const uint8_t[::1] is_function

    def __init__(self, arrays, tags, settings):
        arrays, relations = arrays.section("parser"), settings["relations"]
        super().__init__(tags, ["dep", *relations])
        self.chunker = Chunker(arrays, tags, settings)
        self.links = Classifier(arrays.section("links"), LINK_FACTS, settings["links"], 2)
        self.kinds = \
            Classifier(arrays.section("kinds"), LINK_FACTS, settings["kinds"], len(relations))
        self.network = \
            Network(arrays.section("link_network"), LINK_FACTS, settings.get("link_network"))
        self.sure, self.doubt = <int16_t>settings["sure"], <int16_t>settings.get("link_doubt", 0)
        self.is_function = arrays.get("is_function", "B", length=len(tags))

    cdef int parse_sentence(self, Sentence* sentence) except -1 nogil:
        cdef uint64_t facts[MAX_CANDIDATES][MAX_FACTS]
        cdef vector[Chunk] chunks
        cdef int32_t heads[MAX_CANDIDATES]
        cdef int32_t scores[MAX_CANDIDATES]
        cdef int32_t at, word, core, count, passed, best, kind
        self.chunker.mark(sentence)
        find_chunks(sentence, &self.is_function[0], &chunks)
        for at in range(<int32_t>chunks.size() - 2, -1, -1):
            core = chunks[at].core
            for word in range(chunks[at].first, chunks[at].stop):
                sentence.arcs[word] = Arc(core - word, INSIDE if word != core else ROOT_RELATION)
            if chunks[at].stop == sentence.count:
                continue
            count = candidates(chunks, at, heads)
            for passed in range(count):
                link_facts(sentence.units, chunks, at, heads[passed], passed, facts[passed])
                scores[passed] = self.network.score(facts[passed]) if count > 1 else 0
                if scores[passed] > self.sure:
                    break
            best = self._best(facts, scores, passed + 1)
            kind = self.kinds.best(facts[best])
            attach(chunks.data(), at, heads[best], kind)
            sentence.arcs[core] = Arc(chunks[heads[best]].core - core, INSIDE + 1 + kind)
        return 0

    cdef int32_t _best(self, uint64_t[MAX_FACTS]* facts, const int32_t* scores,
                       int32_t count) noexcept nogil:
        cdef int32_t linear[2]
        cdef int32_t at, best = 0, close = 0, top = INT32_MIN, floor = INT32_MIN
        for at in range(count):
            if scores[at] - self.doubt > floor:
                best, floor = at, scores[at] - self.doubt
        for at in range(count):
            close += scores[at] >= floor
        for at in range(count if close > 1 else 0):
            if scores[at] >= floor:
                self.links.scores(facts[at], linear)
                if scores[at] + linear[1] > top:
                    best, top = at, scores[at] + linear[1]
        return best


load_parser = BunsetsuParser

"""From the end of the sentence, each bunsetsu picks the best head that crosses no arc."""

from libc.stdint cimport INT32_MIN, int32_t, uint8_t, uint64_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport Arc
from kotowari._learn.classifier cimport MAX_FACTS, Classifier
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
    cdef int32_t sure  # a score that ends the search for a head
    cdef const uint8_t[::1] is_function

    def __init__(self, arrays, tags, settings):
        arrays, relations = arrays.section("parser"), settings["relations"]
        super().__init__(tags, ["dep", *relations])
        self.chunker = Chunker(arrays, tags, settings)
        self.links = Classifier(arrays.section("links"), LINK_FACTS, settings["links"], 2)
        self.kinds = \
            Classifier(arrays.section("kinds"), LINK_FACTS, settings["kinds"], len(relations))
        self.sure = settings["sure"]
        self.is_function = arrays.get("is_function", "B", length=len(tags))

    cdef int parse_sentence(self, Sentence* sentence) except -1 nogil:
        cdef uint64_t facts[MAX_FACTS]
        cdef vector[Chunk] chunks
        cdef int32_t heads[MAX_CANDIDATES]
        cdef int32_t scores[2]
        cdef int32_t at, word, core, count, passed, best, top, kind
        self.chunker.mark(sentence)
        find_chunks(sentence, &self.is_function[0], &chunks)
        for at in range(<int32_t>chunks.size() - 2, -1, -1):
            core = chunks[at].core
            for word in range(chunks[at].first, chunks[at].stop):
                sentence.arcs[word] = Arc(core - word, INSIDE if word != core else ROOT_RELATION)
            if chunks[at].stop == sentence.count:
                continue
            count, best, top = candidates(chunks, at, heads), 0, INT32_MIN
            for passed in range(count):
                link_facts(sentence.units, chunks, at, heads[passed], passed, facts)
                if count == 1:
                    break
                self.links.scores(facts, scores)
                if scores[1] > top:
                    best, top = passed, scores[1]
                if top > self.sure:
                    break
            if best != passed:
                link_facts(sentence.units, chunks, at, heads[best], best, facts)
            kind = self.kinds.best(facts)
            attach(chunks.data(), at, heads[best], kind)
            sentence.arcs[core] = Arc(chunks[heads[best]].core - core, INSIDE + 1 + kind)
        return 0


load_parser = BunsetsuParser

"""Turns gold bunsetsu into lessons for the classifiers."""

from libc.stdint cimport int32_t, uint8_t, uint64_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport STARTS_BUNSETSU, Doc
from kotowari._learn.classifier cimport MAX_FACTS
from kotowari._learn.classifier_lessons cimport ClassifierLessons
from kotowari._parsers.bunsetsu.facts cimport (
    MAX_CANDIDATES, Chunk, attach, candidates, edge_facts, find_chunks, link_facts,
)
from kotowari._parsers.parser cimport Parser, Sentence, Unit


def add_edge_lessons(ClassifierLessons edges, ClassifierLessons network, Parser reader, Doc doc,
                     firsts, const uint8_t[:, ::1] verdicts):
    cdef uint64_t facts[MAX_FACTS]
    cdef vector[Unit] units
    cdef Sentence sentence
    cdef int32_t at
    reader.read(doc, &units, &sentence)
    for at in range(1, sentence.count):
        if not verdicts[sentence.units[at - 1].group, sentence.units[at].group]:
            edge_facts(&sentence, at, facts)
            edges.add(facts, at in firsts)
            network.add(facts, at in firsts)


def add_link_lessons(ClassifierLessons links, ClassifierLessons network, ClassifierLessons kinds,
                     Parser reader, Doc doc, const uint8_t[::1] is_function, rows):
    """`rows` have each bunsetsu's first word, head and kind. A crossing arc teaches nothing."""
    cdef uint64_t facts[MAX_FACTS]
    cdef vector[Unit] units
    cdef vector[Chunk] chunks
    cdef int32_t heads[MAX_CANDIDATES]
    cdef Sentence sentence
    cdef int32_t at, count, passed, right
    reader.read(doc, &units, &sentence)
    for first, _, _ in rows:
        sentence.tokens[<int32_t>first].flags |= STARTS_BUNSETSU
    find_chunks(&sentence, &is_function[0], &chunks)
    for at in range(len(rows) - 2, -1, -1):
        _, right, kind = rows[at]
        count = candidates(chunks, at, heads)
        if right in [heads[passed] for passed in range(count)]:
            for passed in range(count):
                link_facts(sentence.units, chunks, at, heads[passed], passed, facts)
                links.add(facts, heads[passed] == right)
                network.add(facts, heads[passed] == right)
                if heads[passed] == right:
                    kinds.add(facts, kind)
            links.end_rivalry()
            network.end_rivalry()
        attach(chunks.data(), at, right, kind)

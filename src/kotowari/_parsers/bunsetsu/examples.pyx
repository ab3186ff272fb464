"""Turns gold bunsetsu into training examples for the chunker and the parser."""

from libc.stdint cimport int32_t, uint8_t, uint64_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport STARTS_BUNSETSU, Doc
from kotowari._learn.classifier_examples cimport ClassifierExamples
from kotowari._parsers.bunsetsu.attributes cimport (
    MAX_CANDIDATES, ArcAttributes, ChunkBoundaryAttributes, ParserBunsetsu, arc_attributes, attach,
    candidate_heads, chunk_boundary_attributes, describe_bunsetsu,
)
from kotowari._parsers.bunsetsu.chunker cimport UNDECIDED
from kotowari._parsers.parser cimport Parser, ParserSentence, ParserWord


def add_chunk_boundary_examples(ClassifierExamples for_classifier, ClassifierExamples for_network,
                                Parser reader, Doc doc, starts, const uint8_t[:, ::1] rules):
    """One for each boundary that no rule settles. `starts` are the bunsetsu's first words."""
    cdef ChunkBoundaryAttributes attributes
    cdef vector[ParserWord] words
    cdef ParserSentence sentence
    cdef int32_t at
    reader.read_doc(doc, &words, &sentence)
    for at in range(1, sentence.count):
        if rules[sentence.words[at - 1].group, sentence.words[at].group] == UNDECIDED:
            chunk_boundary_attributes(&sentence, at, &attributes)
            for_classifier.add(<uint64_t*>&attributes, at in starts)
            for_network.add(<uint64_t*>&attributes, at in starts)


def add_arc_examples(ClassifierExamples for_classifier, ClassifierExamples for_network,
                     ClassifierExamples for_labeller, Parser reader, Doc doc,
                     const uint8_t[::1] is_function, gold, relations):
    """One for each candidate head of each gold bunsetsu.

    A bunsetsu whose true head is no candidate, as when its arc crosses another, gives none.
    """
    cdef ArcAttributes attributes
    cdef vector[ParserWord] words
    cdef vector[ParserBunsetsu] chunks
    cdef int32_t heads[MAX_CANDIDATES]
    cdef ParserSentence sentence
    cdef int32_t at, count, k, gold_head, relation
    reader.read_doc(doc, &words, &sentence)
    for bunsetsu in gold:
        sentence.tokens[<int32_t>bunsetsu.first_word].flags |= STARTS_BUNSETSU
    describe_bunsetsu(&sentence, &is_function[0], &chunks)
    for at in range(len(gold) - 2, -1, -1):
        gold_head = gold[at].head
        relation = relations.index(gold[at].relation)
        count = candidate_heads(chunks, at, heads)
        if gold_head in [heads[k] for k in range(count)]:
            for k in range(count):
                arc_attributes(sentence.words, chunks, at, heads[k], k, &attributes)
                for_classifier.add(<uint64_t*>&attributes, heads[k] == gold_head)
                for_network.add(<uint64_t*>&attributes, heads[k] == gold_head)
                if heads[k] == gold_head:
                    for_labeller.add(<uint64_t*>&attributes, relation)
            for_classifier.end_ranking_group()
            for_network.end_ranking_group()
        attach(chunks.data(), at, gold_head, relation)

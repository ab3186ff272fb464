"""Finds the tree of morphemes that are already tagged."""

from libc.stdint cimport int32_t, uint32_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport STARTS_BUNSETSU, Arc, Doc, TokenData
from kotowari._lattice.lattice cimport Lattice, Word
from kotowari._learn.ngram_table cimport NAT
from kotowari._lexicon.lexicon cimport Lexicon
from kotowari._parsers.bunsetsu.chunker cimport Chunker
from kotowari._parsers.parser cimport Parser, Sentence
from kotowari._parsers.structural.model cimport StructuralModel
from kotowari._parsers.structural.scorer cimport RowScorer, best_tree
from kotowari._taggers.morphemes cimport Morphemes
from kotowari._text.folding cimport Folded, source_of

cdef enum:
    BEAM = 64
    INSIDE = 1  # relations
    BETWEEN = 2


cdef class StructuralParser(Parser):
    cdef readonly StructuralModel model
    cdef Morphemes morphemes
    cdef Chunker chunker  # or None
    cdef frozenset function_tags

    def __init__(self, arrays, tags, settings):
        super().__init__(tags, ("dep", "D"))
        self.longest = 100_000  # the beam takes a few kB for each
        own = arrays.section("structural")
        self.model = StructuralModel(own)
        self.morphemes = Morphemes(Lexicon(arrays.section("lexicon"), tags), own, len(self.model))
        if "edges" in settings:
            self.chunker = Chunker(arrays.section("parser"), tags, settings)
        flags = arrays.get("parser.is_function", "B", length=len(tags))
        self.function_tags = frozenset([tag for tag, flag in zip(tags, flags) if flag])

    def is_function(self, tag):
        return tag in self.function_tags

    cdef int parse_sentence(self, Sentence* sentence) except -1 nogil:
        """The model knows no bunsetsu: one ends where the chunker or a long arc says so."""
        cdef TokenData* tokens = sentence.tokens
        cdef vector[int32_t] heads = vector[int32_t](sentence.count)
        cdef vector[uint32_t] symbols
        cdef int32_t at
        for at in range(sentence.count):
            symbols.push_back(self.morphemes.symbol_of(tokens[at].entry, tokens[at].tag))
        with gil:
            best_tree(Lattice(RowScorer(self.model, BEAM)), symbols, heads.data())
        if self.chunker is not None:
            self.chunker.mark(sentence)
        for at in range(sentence.count - 1):
            if self.chunker is not None and heads[at] > at + 1:
                tokens[at + 1].flags |= STARTS_BUNSETSU
            sentence.arcs[at] = Arc(
                heads[at] - at, BETWEEN if tokens[at + 1].flags & STARTS_BUNSETSU else INSIDE
            )
        return 0

    def tree_score(self, Doc doc not None, heads):
        """The log probability of a sentence's letters, tags and tree; None if it is impossible."""
        cdef Folded text = Folded()
        cdef Word word
        cdef size_t at
        symbols, cost = [], 0
        for at in range(doc.tokens.size()):
            surface = doc.surface(at)
            text.read(source_of(surface))
            word = Word(0, text.length, 0, doc.tokens[at].entry, 0, doc.tokens[at].tag, 0, 0, 0, 0)
            self.morphemes.price(text.letters, &word)
            symbols.append(word.symbol)
            cost += word.cost
        score = self.model.log_probability(symbols, heads)
        return None if score is None else score - cost / <double><int>NAT


load_parser = StructuralParser

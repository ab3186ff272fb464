"""Finds the tree of morphemes that are already tagged."""

from libc.stdint cimport int32_t, uint32_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport STARTS_BUNSETSU, Arc, Doc, TokenData
from kotowari._lattice.lattice cimport Lattice, LatticeWord, lattice_word
from kotowari._lexicon.lexicon cimport Lexicon
from kotowari._lm.ngram_table cimport NAT
from kotowari._methods.structural.model cimport StructuralModel
from kotowari._methods.structural.scorer cimport StructuralScorer, best_tree
from kotowari._parsers.bunsetsu.chunker cimport Chunker
from kotowari._parsers.parser cimport Parser, ParserSentence
from kotowari._tagging.emission cimport EmissionModel
from kotowari._text.folding cimport Folded, source_of

cdef enum:
    BEAM = 64
    INSIDE = 1  # the relation "dep", within a bunsetsu
    BETWEEN = 2  # the relation "D"


cdef class StructuralParser(Parser):
    cdef readonly StructuralModel model
    cdef EmissionModel emissions
    cdef Chunker chunker  # or None
    cdef frozenset function_tags

    def __init__(self, arrays, tags, settings):
        super().__init__(tags, ("dep", "D"))
        self.max_words = 100_000  # the beam takes a few kB for each
        section = arrays.section("structural")
        self.model = StructuralModel(section)
        lexicon = Lexicon(arrays.section("lexicon"), tags)
        self.emissions = EmissionModel(lexicon, section, len(self.model))
        if "edges" in settings:
            self.chunker = Chunker(arrays.section("parser"), tags, settings)
        flags = arrays.get("parser.is_function", "B", length=len(tags))
        self.function_tags = frozenset([tag for tag, flag in zip(tags, flags) if flag])

    def is_function(self, tag):
        return tag in self.function_tags

    cdef int parse_sentence(self, ParserSentence* sentence) except -1 nogil:
        """The model knows no bunsetsu: one ends where the chunker or a long arc says so."""
        cdef TokenData* tokens = sentence.tokens
        cdef vector[int32_t] heads = vector[int32_t](sentence.count)
        cdef vector[uint32_t] symbols
        cdef int32_t at
        cdef uint32_t relation
        for at in range(sentence.count):
            symbols.push_back(self.emissions.symbol_of(tokens[at].entry, tokens[at].tag))
        with gil:
            best_tree(Lattice(StructuralScorer(self.model, BEAM)), symbols, heads.data())
        if self.chunker is not None:
            self.chunker.chunk(sentence)
        for at in range(sentence.count - 1):
            if self.chunker is not None and heads[at] > at + 1:
                tokens[at + 1].flags |= STARTS_BUNSETSU
            relation = BETWEEN if tokens[at + 1].flags & STARTS_BUNSETSU else INSIDE
            sentence.arcs[at] = Arc(head_offset=heads[at] - at, relation=relation)
        return 0

    def tree_score(self, Doc doc not None, heads):
        """The log probability of a sentence's letters, tags and tree; None if it is impossible."""
        cdef Folded text = Folded()
        cdef LatticeWord word
        cdef size_t at
        symbols = []
        cost = 0
        for at in range(doc.tokens.size()):
            surface = doc.surface(at)
            text.read(source_of(surface))
            word = lattice_word(begin=0, end=text.length, resume=text.length,
                                entry=doc.tokens[at].entry, tag=doc.tokens[at].tag)
            self.emissions.set_word_cost(text.letters, &word)
            symbols.append(word.symbol)
            cost += word.cost
        score = self.model.log_probability(symbols, heads)
        return None if score is None else score - cost / <double><int>NAT


load_parser = StructuralParser

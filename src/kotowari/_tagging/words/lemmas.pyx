"""Lemmas and readings for words that may have been found in lower case, or be contractions."""

from libc.stdint cimport uint64_t

from kotowari._doc.doc cimport LOWERED, Doc
from kotowari._lexicon.lexicon cimport Lexicon
from kotowari._tagging.lexicon_decoder cimport LexiconDecoder
from kotowari._tagging.words.context_lemmas cimport ContextLemmas

from kotowari._tagging.lemma_rules import lowered
from kotowari._text.kana import standard_form


cdef class WordDecoder(LexiconDecoder):
    cdef ContextLemmas context

    def __init__(self, Lexicon lexicon not None, arrays):
        super().__init__(lexicon, arrays)
        self.context = ContextLemmas(arrays)

    cdef uint64_t cache_key(self, Doc doc, Py_ssize_t index) except? 0 nogil:
        return LexiconDecoder.cache_key(self, doc, index) + self.context.rule_for(doc, index)

    cdef str _spelling(self, Doc doc, Py_ssize_t index):
        spelling = standard_form(doc.surface(index))
        return lowered(spelling) if doc.tokens[index].flags & LOWERED else spelling

    cdef str lemma(self, Doc doc, Py_ssize_t index):
        if rule_number := self.context.rule_for(doc, index):
            return self.context.lemmas[rule_number - 1]
        return LexiconDecoder.lemma(self, doc, index)

    cdef str reading(self, Doc doc, Py_ssize_t index):
        if doc.tokens[index].flags & LOWERED:
            return standard_form(doc.surface(index))
        return LexiconDecoder.reading(self, doc, index)

from libc.stdint cimport uint64_t

from kotowari._doc.doc cimport Doc, Glossary
from kotowari._learn.weights cimport WeightTable
from kotowari._lexicon.lexicon cimport Gloss, Lexicon
from kotowari._lexicon.trie cimport Trie
from kotowari._store.strings cimport Strings

cdef enum:
    GLOSS_KEYS = 10

cdef int gloss_keys(Doc doc, Py_ssize_t index, const Gloss* gloss, int rank, uint64_t* keys) \
    except -1 nogil


cdef class LexiconGlossary(Glossary):
    cdef Lexicon lexicon
    cdef WeightTable weights
    cdef Trie kanji
    cdef Strings kanji_readings
    cdef bint reads_kanji

    cdef const Gloss* _choose(self, Doc doc, Py_ssize_t index) except NULL nogil
    cdef str _spelling(self, Doc doc, Py_ssize_t index)
    cdef str _number_reading(self, Doc doc, Py_ssize_t index)

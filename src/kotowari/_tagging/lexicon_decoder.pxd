from libc.stdint cimport uint64_t

from kotowari._doc.doc cimport Doc, FeatureDecoder
from kotowari._learn.weights cimport WeightTable
from kotowari._lexicon.lexicon cimport LemmaReading, Lexicon
from kotowari._lexicon.trie cimport Trie
from kotowari._store.strings cimport Strings

cdef enum:
    CHOICE_KEYS = 10

cdef int choice_keys(Doc doc, Py_ssize_t index, const LemmaReading* choice, int rank,
                     uint64_t* keys) except -1 nogil


cdef class LexiconDecoder(FeatureDecoder):
    cdef Lexicon lexicon
    cdef WeightTable weights
    cdef Trie kanji
    cdef Strings kanji_readings
    cdef bint reads_kanji
    cdef object lemma_rules  # for unknown words, or None

    cdef const LemmaReading* _first_choice(self, Doc doc, Py_ssize_t index) noexcept nogil
    cdef const LemmaReading* _choose(self, Doc doc, Py_ssize_t index) except NULL nogil
    cdef str _spelling(self, Doc doc, Py_ssize_t index)
    cdef str _number_reading(self, Doc doc, Py_ssize_t index)

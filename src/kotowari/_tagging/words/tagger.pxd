from kotowari._lattice.tagger cimport Tagger
from kotowari._lexicon.lexicon cimport Lexicon
from kotowari._tagging.words.splitter cimport Splitter


cdef class WordTagger(Tagger):
    cdef Lexicon lexicon
    cdef Splitter splitter

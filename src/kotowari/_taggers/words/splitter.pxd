cimport cython

from kotowari._learn.weights cimport WeightTable
from kotowari._lexicon.lexicon cimport Lexicon
from kotowari._taggers.words.items cimport WordSpace


@cython.final
cdef class Splitter:
    cdef WeightTable weights
    cdef bint spaced

    cdef int split(self, WordSpace space, Lexicon lexicon) except -1 nogil

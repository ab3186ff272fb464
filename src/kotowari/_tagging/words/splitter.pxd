cimport cython
from libc.stdint cimport int32_t

from kotowari._learn.weights cimport WeightTable
from kotowari._lexicon.lexicon cimport Lexicon
from kotowari._tagging.words.items cimport WordWorkspace
from kotowari._text.folding cimport Letter


@cython.final
cdef class Splitter:
    cdef WeightTable weights
    cdef bint spaced

    cdef int split(self, WordWorkspace space, Lexicon lexicon) except -1 nogil
    cdef void _decide_boundaries(self, Letter* letters, int32_t length) noexcept nogil
    cdef int _find_sentences(self, WordWorkspace space) except -1 nogil

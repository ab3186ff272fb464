cimport cython
from libc.stdint cimport int32_t, uint8_t, uint64_t

from kotowari._learn.classifier cimport Classifier
from kotowari._lexicon.lexicon cimport Lexicon
from kotowari._text.folding cimport Folded, Letter


cdef bint is_in_doubt(const Letter* letters, const int32_t* scores, int32_t at,
                      int32_t doubt) noexcept nogil
cdef void edge_facts(Lexicon lexicon, const uint8_t* hidden, const Letter* letters,
                     const int32_t* scores, int32_t edge, uint64_t* facts) noexcept nogil


@cython.final
cdef class SecondLook:
    cdef Lexicon lexicon
    cdef Classifier classifier

    cdef void refine(self, Folded text, int32_t* scores, int32_t doubt,
                     const uint8_t* hidden) noexcept nogil

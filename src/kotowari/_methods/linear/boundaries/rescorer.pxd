cimport cython
from libc.stdint cimport int32_t, uint8_t, uint64_t

from kotowari._learn.classifier cimport Classifier
from kotowari._lexicon.lexicon cimport Lexicon
from kotowari._text.folding cimport Folded, Letter


cdef bint is_within_margin(const Letter* letters, const int32_t* scores, int32_t at,
                           int32_t margin) noexcept nogil
cdef void boundary_attributes(Lexicon lexicon, const uint8_t* hidden, const Letter* letters,
                              const int32_t* scores, int32_t boundary,
                              uint64_t* attributes) noexcept nogil


@cython.final
cdef class BoundaryRescorer:
    cdef Lexicon lexicon
    cdef Classifier classifier

    cdef void rescore(self, Folded text, int32_t* scores, int32_t margin,
                      const uint8_t* hidden) noexcept nogil

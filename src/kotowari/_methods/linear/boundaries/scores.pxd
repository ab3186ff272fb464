from libc.stdint cimport int32_t
from libcpp.vector cimport vector

from kotowari._learn.weights cimport WeightTable
from kotowari._text.folding cimport Folded


cdef int32_t* score_boundaries(WeightTable weights, Folded text,
                               vector[int32_t]* buffer) except NULL nogil

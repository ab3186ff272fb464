from libc.stdint cimport int32_t

from kotowari._lattice.tagger cimport Workspace
from kotowari._learn.weights cimport WeightTable


cdef int32_t* score_edges(WeightTable weights, Workspace space) except NULL nogil

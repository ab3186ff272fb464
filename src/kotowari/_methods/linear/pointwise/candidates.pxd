cimport cython
from libc.stdint cimport int32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._lattice.candidates cimport CandidateGenerator
from kotowari._lattice.lattice cimport LatticeWord
from kotowari._lattice.tagger cimport Workspace
from kotowari._learn.weights cimport WeightTable


@cython.final
cdef class PointwiseWorkspace(Workspace):
    cdef vector[int32_t] boundary_buffer  # for `score_boundaries`
    cdef vector[uint64_t] spelling_keys  # by span
    cdef vector[LatticeWord] span_candidates  # span by span, and then EOS


cdef int list_candidates(CandidateGenerator generator, WeightTable frequent,
                         PointwiseWorkspace space) except -1 nogil


cdef inline const LatticeWord* next_span(const LatticeWord* word) noexcept nogil:
    """The first candidate of the span after this one's."""
    cdef int32_t begin = word.begin
    while word.begin == begin:
        word += 1
    return word

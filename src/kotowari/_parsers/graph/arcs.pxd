cimport cython
from libc.stdint cimport int32_t
from libcpp.vector cimport vector

from kotowari._learn.int8 cimport Int8Layer, QuantisedRows
from kotowari._parsers.graph.decoding cimport Chart

# The tree of some units, which are words or bunsetsu, and the working memory for finding it.
cdef struct UnitTree:
    vector[int32_t] heads  # -1 for the root
    vector[int32_t] relations
    vector[float] roles, rows, queries, arcs, by_relation
    Chart chart
    QuantisedRows quantised


@cython.final
cdef class ArcScorer:
    cdef Int8Layer roles, queries, relations
    cdef size_t arc_size, relation_size, relation_count
    cdef bint is_head_final

    cdef int find_tree(self, const float* units, int32_t count, UnitTree* tree) except -1 nogil
    cdef int score_arcs(self, const float* roles, int32_t count, UnitTree* tree) except -1 nogil
    cdef int name_arcs(self, const float* roles, int32_t count, UnitTree* tree) except -1 nogil


cdef size_t best_of(const float* scores, size_t count) noexcept nogil

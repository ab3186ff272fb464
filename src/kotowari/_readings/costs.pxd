cimport cython
from libc.stdint cimport int16_t, int32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._learn.weights cimport WeightTable
from kotowari._readings.features cimport Place
from kotowari._readings.search cimport Option
from kotowari._readings.text cimport ReaderText

cdef struct KindCost:
    uint64_t signature
    int32_t cost


@cython.final
cdef class OptionScorer:
    cdef WeightTable weights
    cdef vector[KindCost] kind_costs  # the last ones, each in the place that its signature names
    cdef vector[Place] places  # of the options that are being scored
    cdef vector[uint64_t] keys
    cdef vector[const int16_t*] slots

    cdef int add_costs(self, ReaderText text, Option* options, size_t count) except -1 nogil
    cdef void _score_places(self, size_t rivals) noexcept nogil
    cdef int32_t _kind_cost(self, const Place* place) noexcept nogil

cimport cython
from libc.stdint cimport int32_t, uint32_t
from libcpp.vector cimport vector

from kotowari._language.model cimport MAX_PARTS, LanguageModel, ModelScorer
from kotowari._lattice.lattice cimport Word
from kotowari._learn.ngram_table cimport NgramTable
from kotowari._learn.speller cimport Speller

cdef enum:
    REMEMBERED = 256

cdef struct Step:
    uint32_t state
    uint32_t symbol  # plus one
    uint32_t after
    int32_t cost


@cython.final
cdef class Experts:
    cdef LanguageModel model
    cdef float powers[MAX_PARTS]
    cdef int field  # the part learned from the user's text, or -1
    cdef double field_weight
    cdef Speller letters  # or None
    cdef float letter_power
    cdef int32_t letter_bonus  # offsets the letter model's liking for short texts


@cython.final
cdef class ProductScorer(ModelScorer):
    cdef Experts experts
    # A word's `entry` is its row here: its text, as symbols of the letter model.
    cdef vector[uint32_t] offsets, spelled
    # States that differ in one model mostly agree in the others, so steps repeat.
    cdef Step recent[MAX_PARTS + 1][REMEMBERED]

    cdef int32_t field_cost, general_cost  # of the two weights, for this input

    cdef void weigh_field(self, const vector[Word]& guess) noexcept nogil
    cdef int32_t _part_cost(self, int part, uint32_t word, uint32_t* states) noexcept nogil
    cdef int32_t _step(self, int part, NgramTable table, uint32_t symbol,
                       uint32_t* states) noexcept nogil

cimport cython
from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from kotowari._language.model cimport MAX_PARTS, LanguageModel, ModelScorer
from kotowari._learn.speller cimport Speller


@cython.final
cdef class Experts:
    cdef LanguageModel model
    cdef float powers[MAX_PARTS]
    cdef int field  # the part learned from the user's text, or -1
    cdef int general_cost
    cdef Speller letters  # or None
    cdef float letter_power


@cython.final
cdef class ProductScorer(ModelScorer):
    cdef Experts experts
    # A word's `entry` is its row here: its text, as symbols of the letter model.
    cdef vector[uint32_t] offsets, spelled

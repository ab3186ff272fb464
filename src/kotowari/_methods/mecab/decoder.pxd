cimport cython
from libc.stdint cimport uint16_t

from kotowari._doc.doc cimport Doc, FeatureDecoder
from kotowari._store.strings cimport Strings

cdef enum:
    ROW_SHIFT = 4  # an unknown word keeps its row of unk.def in the high bits of its flags


@cython.final
cdef class MecabDecoder(FeatureDecoder):
    cdef Strings lines  # by row: the lexicon's entries, then those of unk.def
    cdef size_t known_rows
    cdef uint16_t columns, lemma_at, reading_at

    cdef size_t _row(self, Doc doc, Py_ssize_t index) noexcept
    cdef str _cell(self, Doc doc, Py_ssize_t index, Py_ssize_t at)

cimport cython
from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport Doc


@cython.final
cdef class ContextLemmas:
    cdef list lemmas  # by rule
    cdef dict rules  # by the word that they are for
    cdef vector[uint32_t] initials  # the first letters of those words

    cdef int rule_for(self, Doc doc, Py_ssize_t index) except -1 nogil
    cdef int _first_match(self, Doc doc, Py_ssize_t index) except -1

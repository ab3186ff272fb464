cimport cython
from libc.stdint cimport int32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport Doc
from kotowari._store.key_map cimport KeyMap

cdef struct Dependence:
    int on_previous
    int on_next
    int kinds


cdef class TokenMap:
    cdef list values(self, function, Doc doc, size_t first, size_t stop)


cdef Doc doc_of(tokens, size_t* first)


@cython.final
cdef class TokenCache(TokenMap):
    cdef object dependence_of, lock
    cdef KeyMap numbers  # by key, from 1
    cdef vector[Dependence] dependences  # by number
    cdef dict kept  # by function: its values, by number
    # Of the Docs that are being written.
    cdef KeyMap starts  # by address: the Doc's first index in `places`, plus 1
    cdef vector[int32_t] places  # by token: its number, or 0 if it must not be kept

    cdef int _place(self, Doc doc, const uint64_t* keys) except -1
    cdef int32_t _add(self, uint64_t key, Dependence dependence) except 0

from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport Doc


cdef int append_keys(Doc doc, size_t first, size_t stop, vector[uint64_t]* keys) except -1 nogil

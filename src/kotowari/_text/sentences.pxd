from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from kotowari._text.folding cimport Source


cdef uint32_t opener_of(Py_UCS4 closer) noexcept nogil
cdef bint is_opener(Py_UCS4 letter) noexcept nogil
cdef int find_sentence_ends(Source text, const uint32_t* spans, size_t stride, size_t count,
                            vector[uint32_t]* ends) except -1 nogil

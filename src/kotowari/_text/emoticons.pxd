from libc.stdint cimport uint32_t

from kotowari._text.folding cimport Source


cdef bint is_emoticon_at(Source text, uint32_t start, uint32_t end) except -1 nogil

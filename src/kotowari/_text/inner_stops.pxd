from libc.stdint cimport uint32_t

from kotowari._text.folding cimport Source


cdef bint is_inner_stop(Source text, uint32_t sentence_start, uint32_t stop_end,
                        uint32_t next_start) except -1 nogil

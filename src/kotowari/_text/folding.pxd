cimport cython
from libc.stdint cimport uint8_t, uint32_t
from libcpp.vector cimport vector

# The boundary before a letter: whether a word may begin there.
cdef enum Boundary:
    FREE  # the model decides
    JOINED  # no word begins or ends here
    CUT  # no word passes over here

# A character in folded form, with the marks that compose with it, or a run of white space.
cdef struct Letter:
    uint32_t code
    uint32_t start_char  # in the original text; the next letter's is this one's end
    uint8_t script
    uint8_t boundary

# A str's own memory, readable without the GIL for as long as the str lives.
cdef struct Source:
    const void* data
    int kind
    uint32_t length

cdef enum:
    PADDING = 4  # letters that can be read before the first and after the last

cdef extern from "Python.h":
    uint32_t PyUnicode_READ(int kind, const void* data, Py_ssize_t index) noexcept nogil


cdef inline uint32_t code_at(Source text, uint32_t at) noexcept nogil:
    return PyUnicode_READ(text.kind, text.data, at)


cdef Source source_of(str text) except *
cdef vector[uint32_t] spans_of(words) except *


@cython.final
cdef class Folded:
    cdef vector[Letter] padded
    cdef Letter* letters
    cdef int length
    cdef Source source
    cdef bint pads_lines  # a line end becomes PADDING letters, so that no feature sees past it
    cdef bint is_raw  # a letter for every character, white space too, and every boundary FREE

    cdef int read(self, Source text) except -1 nogil
    cdef int read_words(self, Source text, const vector[uint32_t]& spans, bint spaced) \
        except -1 nogil
    cdef int _begin(self, Source text) except -1 nogil
    cdef int _append(self, Source text, uint32_t start, uint32_t end) except -1 nogil
    cdef int _pad_lines(self) except -1 nogil
    cdef int _finish(self, uint32_t end_char) except -1 nogil

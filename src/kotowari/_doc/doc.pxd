cimport cython
from libc.stdint cimport int32_t, uint16_t, uint32_t
from libcpp.vector cimport vector

cdef enum:
    UNKNOWN = -1  # as an entry: the word is not in the lexicon

cdef enum TokenFlag:
    STRETCHED = 1  # found by leaving out or spelling out a lengthening mark
    LOWERED = 2  # found in lower case
    STARTS_SENTENCE = 4  # only a model that finds sentences sets it, on the first token too

cdef struct TokenData:
    uint32_t start_char
    uint32_t end_char
    int32_t entry
    uint16_t tag
    uint16_t flags


cdef class Doc


cdef class Glossary:
    cdef readonly tuple tags

    cdef str lemma(self, Doc doc, Py_ssize_t index)
    cdef str reading(self, Doc doc, Py_ssize_t index)


@cython.final
cdef class Doc:
    cdef readonly str text
    cdef readonly double score
    cdef vector[TokenData] tokens
    cdef Glossary glossary

    cdef str surface(self, Py_ssize_t index)


cdef Doc new_doc(str text, Glossary glossary)

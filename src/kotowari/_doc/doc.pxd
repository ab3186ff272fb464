cimport cython
from libc.stdint cimport int32_t, uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._text.folding cimport Source

cdef enum:
    UNKNOWN = -1  # as an entry: the word is not in the lexicon

cdef enum TokenFlag:
    STRETCHED = 1  # found by leaving out or spelling out a lengthening mark
    LOWERED = 2  # found in lower case
    STARTS_SENTENCE = 4  # only a model that finds sentences sets it, on the first token too
    STARTS_BUNSETSU = 8

cdef struct TokenData:
    uint32_t start_char
    uint32_t end_char
    int32_t entry
    uint16_t tag
    uint16_t flags

cdef struct Arc:
    int32_t reach  # from the token to its head; 0 for a root
    uint32_t relation


cdef class Doc


cdef class Glossary:
    cdef readonly tuple tags

    cdef str lemma(self, Doc doc, Py_ssize_t index)
    cdef str reading(self, Doc doc, Py_ssize_t index)
    cdef tuple features(self, Doc doc, Py_ssize_t index)
    cdef str feature_line(self, Doc doc, Py_ssize_t index)
    cdef void preload(self, Doc doc) noexcept nogil
    cdef uint64_t fingerprint(self, Doc doc, Py_ssize_t index) except? 0 nogil


@cython.final
cdef class Doc:
    cdef readonly str text
    cdef Source source  # the text, for reading without the GIL
    cdef readonly double score
    cdef vector[TokenData] tokens
    cdef Glossary glossary
    cdef vector[Arc] arcs  # by token, once it is parsed
    cdef tuple relations  # their names; None until it is parsed

    cdef str surface(self, Py_ssize_t index)
    cdef int sentence_ends(self, vector[uint32_t]* ends) except -1


cdef uint64_t hash_text(uint64_t key, Source text, Py_ssize_t start, Py_ssize_t end) noexcept nogil
cdef Doc new_doc(str text, Glossary glossary)

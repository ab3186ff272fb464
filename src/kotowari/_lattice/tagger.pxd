from libc.stdint cimport int32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport Glossary
from kotowari._lattice.candidates cimport Proposals
from kotowari._lattice.lattice cimport Lattice, Path, Word
from kotowari._lattice.nbest cimport Spelling
from kotowari._text.folding cimport Folded


cdef class Workspace:
    cdef Folded text
    cdef Lattice lattice
    cdef Proposals proposals
    cdef Path path
    cdef vector[int32_t] scores  # by position, for the method's own use
    cdef vector[uint64_t] keys  # likewise
    cdef vector[Word] user_words  # those that the text is taken to have
    cdef vector[Word] candidates
    cdef int32_t unsettled  # edges
    # What the caller asked for.
    cdef size_t wanted  # analyses
    cdef bint is_split, is_one_sentence


cdef int cut_at_edges(Workspace space) except -1 nogil


cdef class Tagger:
    cdef Glossary glossary
    cdef double score_per_cost
    cdef bint spaced  # whether the language puts spaces between words
    cdef list spare

    cdef Workspace workspace(self)
    cdef Spelling spelling(self)
    cdef int prepare(self, Workspace space) except -1 nogil
    cdef int fill(self, Workspace space) except -1 nogil
    cdef int to_tokens(self, Workspace space) except -1 nogil
    cdef int cut(self, Workspace space) except -1 nogil
    cdef int _search(self, Workspace space, size_t wanted) except -1 nogil
    cdef Workspace _borrow(self)
    cdef int _give_back(self, Workspace space) except -1

from libcpp.vector cimport vector

from kotowari._doc.doc cimport FeatureDecoder
from kotowari._lattice.candidates cimport GeneratedWords
from kotowari._lattice.lattice cimport Lattice, LatticeWord, Path
from kotowari._lattice.nbest cimport PathSignature
from kotowari._text.folding cimport Folded


cdef class Workspace:
    cdef Folded text
    cdef Lattice lattice
    cdef GeneratedWords generated
    cdef Path path
    cdef vector[LatticeWord] user_words  # the matches of user words that were accepted
    # What the caller asked for.
    cdef size_t wanted  # analyses
    cdef bint is_split, is_one_sentence


cdef int cut_at_boundaries(Workspace space) except -1 nogil


cdef class Tagger:
    cdef FeatureDecoder decoder
    cdef double score_per_cost
    cdef bint spaced  # whether the language puts spaces between words
    cdef list spare

    cdef Workspace workspace(self)
    cdef PathSignature path_signature(self)
    cdef int prepare(self, Workspace space) except -1 nogil
    cdef int fill(self, Workspace space) except -1 nogil
    cdef int to_tokens(self, Workspace space) except -1 nogil
    cdef int cut(self, Workspace space) except -1 nogil
    cdef int _search(self, Workspace space, size_t wanted) except -1 nogil
    cdef Workspace _borrow(self)
    cdef int _give_back(self, Workspace space) except -1

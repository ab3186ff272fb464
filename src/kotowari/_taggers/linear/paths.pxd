cimport cython
from libc.stdint cimport int32_t, int64_t, uint16_t, uint32_t
from libcpp.vector cimport vector

from kotowari._lattice.lattice cimport Lattice, Path, Scorer, Word
from kotowari._learn.learner cimport Learner

# Losses, in eighths of a wrong word.
cdef enum:
    LOSS_UNIT = 8
    GROUP_LOSS = 6
    FORM_LOSS = 4
    MAX_LOSS = 1000

cdef struct Lesson:
    size_t first_word
    size_t stop_word
    int32_t length
    int32_t fold


@cython.final
cdef class _PairScorer(Scorer):
    cdef Learner learner
    cdef const uint32_t[:, ::1] as_left, as_right

    cdef int add(self, uint16_t left, uint16_t right, float sign) except -1 nogil


@cython.final
cdef class PathLearner:
    cdef Learner learner
    cdef _PairScorer pairs
    cdef Lattice lattice
    cdef const uint16_t[::1] entry_contexts, unknown_contexts
    cdef vector[Lesson] lessons
    # For the words of all lessons. A stored word's `entry` is its index in these, and its
    # `symbol` numbers from 1 the word of the corpus that has its span.
    cdef vector[Word] words
    cdef vector[int32_t] losses
    cdef vector[size_t] feature_offsets
    cdef vector[uint32_t] features  # append a word's features here, then call end_word

    cdef int end_word(self, Word word, int32_t loss) except -1
    cdef int end_lesson(self, int32_t length, int32_t fold) except -1
    cdef void _price(self, Lesson lesson) noexcept nogil
    cdef int64_t _decode(self, Lesson lesson, int32_t cost_per_loss, vector[Word]* priced,
                         Path* path) except -1 nogil
    cdef int _gather(self, const Path* path, float sign) except -1 nogil

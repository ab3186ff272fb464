cimport cython
from libc.stdint cimport uint16_t, uint32_t

from kotowari._lexicon.trie cimport Trie
from kotowari._store.narrow cimport NarrowArray
from kotowari._store.strings cimport Strings


@cython.final
cdef class ReadingDictionary:
    cdef readonly Trie trie  # a reading's value is its row of `offsets`, plus one
    cdef NarrowArray offsets  # by row: its first entry
    # By entry.
    cdef NarrowArray words, texts  # a text is an index into `strings`
    cdef NarrowArray costs, priors
    cdef Strings strings
    # Also by entry, but only if the converter has connection costs.
    cdef bint is_connected
    cdef const uint16_t[::1] left_ids, right_ids
    cdef NarrowArray word_costs
    cdef NarrowArray tails  # 0, or its row of `tail_offsets`
    cdef const uint32_t[::1] tail_offsets, tail_words

    cdef str text_of(self, uint32_t entry, str reading)
    cdef tuple tail_of(self, uint32_t entry)

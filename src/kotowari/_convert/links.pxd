cimport cython
from libc.stdint cimport uint16_t, uint32_t

from kotowari._lexicon.trie cimport Trie
from kotowari._store.strings cimport Strings


@cython.final
cdef class Links:
    cdef readonly Trie trie  # a reading's value is its row of `offsets`, plus one
    cdef const uint32_t[::1] offsets, words, texts
    cdef const uint16_t[::1] costs, priors
    cdef Strings strings

cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from kotowari._store.key_map cimport KeyMap

cdef struct NotationData:
    int32_t begin
    int32_t end
    uint8_t kind
    uint32_t reading  # where it starts among the finder's `readings`, encoded as in a word list
    uint32_t reading_size

# Letters that the rules read together, and all that they are told of the text around.
cdef struct Run:
    int32_t begin
    int32_t end
    int32_t counter_end
    int32_t after_end
    uint32_t before  # a letter, one that stands for its kind, or 0

# A run that the rules have yet to read. It counts letters in `waiting_letters`.
cdef struct WaitingRun:
    uint64_t key
    Run run


@cython.final
cdef class NotationFinder:
    cdef vector[NotationData] found
    cdef string readings
    cdef KeyMap numbers  # by the hash of a run: its row of `offsets`, plus 1
    cdef vector[uint32_t] offsets
    cdef vector[NotationData] cached  # they count letters from the start of their run
    cdef vector[WaitingRun] waiting
    cdef vector[uint32_t] waiting_letters

    cdef int find(self, const uint32_t* text, int32_t length, bint may_wait) except -1 nogil
    cdef int ask_rules(self) except -1
    cdef int _add(self, const uint32_t* text, Run run, bint may_wait) except -1 nogil
    cdef int _keep_waiting(self, const uint32_t* text, Run run, uint64_t key) except -1 nogil
    cdef int32_t _apply_rules(self, const uint32_t* text, Run run) except 0

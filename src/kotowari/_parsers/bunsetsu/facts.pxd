from libc.stdint cimport int32_t, uint8_t, uint64_t
from libcpp.vector cimport vector

from kotowari._parsers.parser cimport Sentence, Unit

cdef enum:
    MAX_CANDIDATES = 10

cdef struct Chunk:
    int32_t first, stop
    int32_t core  # its last content word
    uint64_t tail, tails  # its last function word, or else its inflection; and all of them
    uint64_t tail_form, kind  # the kind sums up what can depend on it
    uint64_t opening, closing  # marks
    int32_t depth  # of brackets, at its core
    int32_t commas  # up to its end
    int32_t next_with_tail
    bint is_kind_later
    # What the parser has attached so far.
    int32_t head, relation
    uint64_t last_child


cdef void edge_facts(const Sentence* sentence, int32_t edge, uint64_t* facts) noexcept nogil
cdef int find_chunks(const Sentence* sentence, const uint8_t* is_function,
                     vector[Chunk]* chunks) except -1 nogil
cdef void link_facts(const Unit* units, const vector[Chunk]& chunks, int32_t at, int32_t head,
                     int32_t passed, uint64_t* facts) noexcept nogil


cdef inline void attach(Chunk* chunks, int32_t at, int32_t to, int32_t relation) noexcept nogil:
    cdef Chunk* child = chunks + at
    cdef Chunk* head = chunks + to
    child.head, child.relation = to, relation + 1
    head.last_child = child.tail + child.closing


cdef inline int32_t candidates(const vector[Chunk]& chunks, int32_t at,
                               int32_t* heads) noexcept nogil:
    """The heads that cross no arc to the right: the next bunsetsu, its head, and so on."""
    cdef int32_t count = 1, last = chunks.size() - 2
    heads[0] = at + 1
    while heads[count - 1] != last:
        heads[count] = last if count == MAX_CANDIDATES - 1 else chunks[heads[count - 1]].head
        count += 1
    return count

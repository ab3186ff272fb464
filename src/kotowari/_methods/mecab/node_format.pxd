cimport cython
from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t, uint16_t
from libcpp.string cimport string
from libcpp.vector cimport vector

cdef enum Status:  # as %s prints it
    NORMAL_NODE
    UNKNOWN_NODE
    BOS_NODE
    EOS_NODE
    EON_NODE  # the end of an N-best list

# All that a format can say of a word. Offsets count bytes.
cdef struct FormatNode:
    const char* features  # ends with a NUL
    int64_t total  # the cost of the best path up to here
    int32_t space_start  # of the white space before it
    int32_t start
    int32_t end
    int32_t number  # in the order in which the nodes were made
    int16_t cost
    uint16_t left_id
    uint16_t right_id
    uint16_t pos_id
    uint8_t status
    uint8_t character_class
    bint is_best

cdef struct Cell:
    const char* start
    size_t length

# A step of a compiled format: some literal text, and then a macro.
cdef struct Step:
    string text
    int macro
    char separator
    vector[size_t] columns


cdef inline FormatNode bare_node(uint8_t status, int32_t at, const char* features) noexcept nogil:
    """A node of no length and no cost."""
    return FormatNode(features=features, total=0, space_start=at, start=at, end=at, number=0,
                      cost=0, left_id=0, right_id=0, pos_id=0, status=status, character_class=0,
                      is_best=True)


cdef int fits(const char* pattern, const char* features) except -1 nogil


@cython.final
cdef class NodeFormats:
    cdef vector[vector[Step]] steps  # by Status
    cdef readonly list lattice_macros
    cdef string written
    cdef vector[Cell] cells
    cdef string unquoted

    cdef int write(self, const char* sentence, size_t length, const FormatNode* node,
                   int64_t total_before) except -1 nogil
    cdef int _write_columns(self, const Step* step, const FormatNode* node) except -1 nogil
    cdef int _write_number(self, int64_t number) except -1 nogil

from libc.stdint cimport int32_t, uint16_t
from libcpp.vector cimport vector

# The class of a word outside entities is 0. Each type has four more, in this order.
cpdef enum:
    FIRST_WORD
    MIDDLE_WORD
    LAST_WORD
    ONLY_WORD
    POSITIONS

cdef struct EntitySearch:
    vector[float] open_scores  # by type: of the best labels so far that leave such an entity open
    vector[int32_t] open_firsts  # and where it began
    vector[int32_t] firsts  # by word: where the best entity that ends at it began
    vector[int32_t] types  # and its type, or -1 if the word is best left outside

cdef void require_names(float* scores, size_t stride, int32_t count, int32_t types,
                        const uint16_t* tags) noexcept nogil
cdef int best_entities(const float* scores, size_t stride, int32_t count, int32_t types,
                       uint16_t* tags, EntitySearch* search) except -1 nogil

# What char.def says of a character, packed as in MeCab's char.bin.

from libc.stdint cimport int32_t, uint32_t

cdef enum:
    CODE_POINTS = 0x10000  # that char.def can describe; a later one is treated as U+0000
    RUN_SLACK = 16  # letters past the longest group that a run is followed for


cdef inline uint32_t classes_of(uint32_t definition) noexcept nogil:
    """A bit for each class of the character."""
    return definition & 0x3FFFF


cdef inline uint32_t first_class(uint32_t definition) noexcept nogil:
    return definition >> 18 & 255


cdef inline int32_t longest_unknown(uint32_t definition) noexcept nogil:
    """LENGTH in char.def."""
    return definition >> 26 & 15


cdef inline bint groups(uint32_t definition) noexcept nogil:
    """GROUP in char.def: whether a whole run of the class is a candidate."""
    return definition >> 30 & 1


cdef inline bint always_invokes(uint32_t definition) noexcept nogil:
    """INVOKE in char.def: whether unknown words are candidates even where a known word begins."""
    return definition >> 31

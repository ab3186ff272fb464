cimport cython
from libc.stdint cimport uint16_t, uint32_t

cdef enum:
    ROOT = 0
    NO_NODE = 0  # as a child: the root is nobody's

# A node. Its child by a character is the unit at `base` plus that character's rank.
cdef struct Unit:
    uint32_t base
    uint32_t parent
    uint32_t value  # 0 where no key ends


@cython.final
cdef class Trie:
    cdef const uint32_t[::1] raw_units
    cdef const Unit* units
    cdef const uint16_t[::1] ranks  # by code point; 0 for one that no key has
    cdef const uint32_t[::1] alphabet  # by rank

    cdef inline uint32_t child(self, uint32_t node, uint32_t code) noexcept nogil:
        if code >= self.ranks.shape[0] or not self.ranks[code]:
            return NO_NODE
        cdef uint32_t at = self.units[node].base + self.ranks[code]
        return at if self.units[at].parent == node else NO_NODE

    cdef inline uint32_t place(self, uint32_t node, uint32_t code) noexcept nogil:
        """Where the child is, if there is one."""
        return self.units[node].base + (self.ranks[code] if code < self.ranks.shape[0] else 0)

    cpdef uint32_t get(self, str key)
    cdef str key_of(self, uint32_t node)

"""A character n-gram model: a probability for every spelling.

Symbol 0 ends the word, the sorted alphabet follows, and the last symbol is shared evenly by all
other code points.
"""

from libc.math cimport log
from libcpp.algorithm cimport lower_bound

from kotowari._lm.ngram_table cimport NAT


cdef class CharacterLM:
    def __init__(self, arrays):
        self.table = NgramTable(arrays)
        self.alphabet = arrays.get("alphabet", "I", length=<long>self.table.symbol_count - 2)
        self.other_cost = round(NAT * log(max(1, 0x110000 - len(self.alphabet))))

    cdef uint32_t symbol_of(self, uint32_t code) noexcept nogil:
        cdef const uint32_t* first = &self.alphabet[0]
        cdef Py_ssize_t size = self.alphabet.shape[0]
        cdef Py_ssize_t at = lower_bound(first, first + size, code) - first
        return 1 + (at if at < size and first[at] == code else size)

    cdef int32_t letter(self, uint32_t* state, uint32_t code) noexcept nogil:
        """The cost of one more letter. A word starts from state 0."""
        cdef uint32_t symbol = self.symbol_of(code)
        cdef int32_t cost = self.table.step(state[0], symbol, state)
        return cost + (self.other_cost if symbol > self.alphabet.shape[0] else 0)

    cdef int32_t end(self, uint32_t state) noexcept nogil:
        """The cost of ending the word."""
        return self.table.step(state, 0, &state)

    def cost(self, str spelling):
        """The cost of a whole word, with its end."""
        cdef uint32_t state = 0
        cdef long long total = 0
        cdef Py_UCS4 code
        for code in spelling:
            total += self.letter(&state, code)
        return total + self.end(state)

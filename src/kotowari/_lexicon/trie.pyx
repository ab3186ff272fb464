"""A double-array trie over characters, from strings to non-zero 32-bit values.

Characters are ranked by frequency, which keeps the common children of a node close together.
"""

cdef enum:
    UNIT_FIELDS = 3


cdef class Trie:
    def __init__(self, arrays):
        self.alphabet = arrays.get("alphabet", "I", below=0x110000)
        self.ranks = arrays.get("ranks", "H", below=len(self.alphabet))
        self.raw_units = arrays.get("units", "I")
        self.units = <const Unit*>&self.raw_units[0]
        cdef size_t at, size = len(self.raw_units) // UNIT_FIELDS, width = len(self.alphabet)
        cdef bint sound = size > 0
        if arrays.untrusted:
            for at in range(size):
                sound &= self.units[at].base + width <= size
        arrays.require(sound, "units")

    cpdef uint32_t get(self, str key):
        """The value of `key`, or 0."""
        cdef uint32_t node = ROOT
        cdef Py_UCS4 letter
        for letter in key:
            node = self.child(node, letter)
            if node == NO_NODE:
                return 0
        return self.units[node].value

    cdef str key_of(self, uint32_t node):
        """The key of a node; empty if a damaged trie does not lead to it."""
        cdef uint32_t parent, size = len(self.raw_units) // UNIT_FIELDS
        letters = []
        while node != ROOT:
            parent = self.units[node].parent
            if parent >= size or len(letters) > size \
                    or node - self.units[parent].base >= <size_t>len(self.alphabet):
                return ""
            letters.append(chr(self.alphabet[node - self.units[parent].base]))
            node = parent
        return "".join(reversed(letters))

    def completions(self, str prefix, Py_ssize_t limit):
        """Up to `limit` keys that start with `prefix`, the shortest first."""
        cdef uint32_t node = ROOT, rank
        cdef Py_UCS4 letter
        for letter in prefix:
            node = self.child(node, letter)
            if node == NO_NODE:
                return []
        found, waiting = [], [(node, prefix)]
        for node, key in waiting:
            if len(found) == limit or len(waiting) > 20 * limit:
                break
            if self.units[node].value:
                found.append(key)
            for rank in range(1, len(self.alphabet)):
                if self.units[self.units[node].base + rank].parent == node:
                    waiting.append((self.units[node].base + rank, key + chr(self.alphabet[rank])))
        return found

    def items(self):
        """Every (key, value), in no particular order."""
        cdef uint32_t node, parent, size = len(self.raw_units) // UNIT_FIELDS
        children = {}
        for node in range(1, size):
            parent = self.units[node].parent
            if parent < size and 0 < node - self.units[parent].base < len(self.alphabet):
                children.setdefault(parent, []).append(node)
        waiting = [(ROOT, "")]
        while waiting:
            parent, prefix = waiting.pop()
            if self.units[parent].value:
                yield prefix, self.units[parent].value
            for node in children.pop(parent, ()):
                waiting.append((node, prefix + chr(self.alphabet[node - self.units[parent].base])))

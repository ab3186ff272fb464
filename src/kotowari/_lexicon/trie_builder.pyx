"""Packs keys into the arrays that Trie reads."""

from libc.stdint cimport uint16_t, uint32_t
from libcpp.vector cimport vector

from kotowari._lexicon.trie cimport ROOT, Unit

from array import array

from kotowari._errors import UsageError

cdef uint32_t VACANT = 0xFFFFFFFF
cdef enum:
    # A node that fails this many places tells later nodes of its size to start further on.
    MAX_FAILURES = 64
    SIZE_CLASSES = 33

# The keys under a node are `first` to `stop` in sorted order, and share `depth` letters.
cdef struct Branch:
    uint32_t node, first, stop, depth


cdef class _Packer:
    cdef vector[Unit] units
    cdef vector[uint32_t] next_vacant  # a forest whose roots are the vacant units
    cdef uint32_t search_from[SIZE_CLASSES]
    cdef uint32_t width

    cdef int reserve(self, size_t size) except -1 nogil:
        while self.units.size() < size:
            self.next_vacant.push_back(self.units.size())
            self.units.push_back(Unit(base=0, parent=VACANT, value=0))
        return 0

    cdef uint32_t vacant_from(self, uint32_t at) noexcept nogil:
        while self.next_vacant[at] != at:
            self.next_vacant[at] = self.next_vacant[self.next_vacant[at]]
            at = self.next_vacant[at]
        return at

    cdef int place(self, uint32_t node, const vector[uint16_t]& ranks) except -1 nogil:
        """Give `node` the first base at which all its children's units are vacant."""
        cdef uint32_t size_class = 0, failures = 0, lowest = ranks[0], at, base
        cdef size_t i
        for i in range(ranks.size()):
            lowest = min(lowest, ranks[i])
        while ranks.size() >> size_class:
            size_class += 1
        at = max(lowest, self.search_from[size_class])
        while True:
            at = self.vacant_from(at)
            base = at - lowest
            self.reserve(at + self.width + 2)
            i = 0
            while i < ranks.size() and self.units[base + ranks[i]].parent == VACANT:
                i += 1
            if i == ranks.size():
                break
            at += 1
            failures += 1
            if failures > MAX_FAILURES:
                self.search_from[size_class] += 1
        self.units[node].base = base
        for i in range(ranks.size()):
            self.units[base + ranks[i]].parent = node
            self.next_vacant[base + ranks[i]] = base + ranks[i] + 1
        return 0


cdef list _alphabet(list keys):
    """Code points by rank, the most frequent first. Rank 0 is for those that no key has."""
    cdef vector[uint32_t] counts = vector[uint32_t](0x110000)
    cdef Py_UCS4 letter
    cdef uint32_t code
    cdef str key
    for key in keys:
        for letter in key:
            counts[<uint32_t>letter] += 1
    used = sorted([(-<long long>counts[code], code) for code in range(0x110000) if counts[code]])
    if len(used) > 0xFFFF:
        raise UsageError("a lexicon can use at most 65,535 different characters")
    return [0] + [used_code for _, used_code in used]


def pack_trie(dict values):
    """The arrays of a trie that maps each non-empty key of `values` to its non-zero value."""
    cdef list keys = sorted(values)
    alphabet = _alphabet(keys)
    ranks = array("H", bytes(2 * max(alphabet) + 2))
    for rank in range(1, len(alphabet)):
        ranks[alphabet[rank]] = rank

    cdef const uint16_t[::1] rank_of = ranks
    cdef vector[uint16_t] letters, children
    cdef vector[uint32_t] starts, key_values = [values[each] for each in keys]
    cdef Py_UCS4 letter
    cdef str key
    for key in keys:
        starts.push_back(letters.size())
        for letter in key:
            letters.push_back(rank_of[<uint32_t>letter])
    starts.push_back(letters.size())

    cdef _Packer packer = _Packer()
    cdef vector[Branch] waiting
    cdef Branch branch
    cdef size_t i, first_child
    cdef uint16_t child
    packer.width = len(alphabet)
    packer.reserve(packer.width + 2)
    waiting.push_back(Branch(node=ROOT, first=0, stop=len(keys), depth=0))
    with nogil:
        while not waiting.empty():
            branch = waiting.back()
            waiting.pop_back()
            first_child = waiting.size()
            children.clear()
            for i in range(branch.first, branch.stop):
                if starts[i] + branch.depth == starts[i + 1]:
                    packer.units[branch.node].value = key_values[i]
                    continue
                child = letters[starts[i] + branch.depth]
                if children.empty() or children.back() != child:
                    children.push_back(child)
                    # The parent's base is added to `node` below, once it is chosen.
                    waiting.push_back(Branch(node=child, first=i, stop=i, depth=branch.depth + 1))
                waiting[waiting.size() - 1].stop = i + 1
            if not children.empty():
                packer.place(branch.node, children)
                for i in range(first_child, waiting.size()):
                    waiting[i].node += packer.units[branch.node].base
    units = (<const char*>packer.units.data())[:packer.units.size() * sizeof(Unit)]
    return {"alphabet": array("I", alphabet), "ranks": ranks, "units": units}

"""Exact N-best: A* from the end, with Viterbi's totals as a perfect estimate of the rest."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint32_t

from kotowari._lattice.lattice cimport BOS_EOS, IMPOSSIBLE, Node, cost_and_entries


cdef class PathSignature:
    """Says which paths count as the same."""

    cdef uint64_t prepend(self, const LatticeWord* word, uint64_t rest) noexcept nogil:
        """The signature of `word` followed by a path whose signature is `rest`."""
        return rest


cdef class PathRanking:
    """The paths of a finished lattice that kept all its nodes, cheapest first.

    With a `signature`, only the cheapest of the paths that have the same one.
    """

    def __init__(self, Lattice lattice not None, PathSignature signature=None):
        cdef int32_t end = lattice.ending[lattice.length + 1]
        self.lattice = lattice
        self.signature = signature
        if end >= 0:
            self.tails.push_back(Tail(node=end, rest=-1, cost=0, signature=0))
            self.agenda.push(pair[int64_t, int64_t](-lattice.nodes[end].total, 0))

    cdef int next(self, Path* path) except -1 nogil:
        """Fill `path` with the next path. Returns whether there was one."""
        cdef const Node* nodes = self.lattice.nodes.data()
        cdef const Node* node
        cdef int64_t tail, rounds = 0
        cdef int32_t before
        while not self.agenda.empty():
            path.cost = -self.agenda.top().first
            tail = self.agenda.top().second
            self.agenda.pop()
            node = &nodes[self.tails[tail].node]
            if self.signature is not None and not self.expanded.insert(
                self.tails[tail].signature + self.tails[tail].node * 0x9E3779B97F4A7C15ULL
            ).second:
                continue
            if node.back < 0:
                path.words.clear()
                while tail >= 0:
                    if nodes[self.tails[tail].node].word.entry != BOS_EOS:
                        path.words.push_back(nodes[self.tails[tail].node].word)
                    tail = self.tails[tail].rest
                return True
            before = self.lattice.ending[node.word.begin]
            while before >= 0:
                if before != node.back:
                    self._offer(before, tail)
                before = nodes[before].sibling
            # The newest wins a tie, so ties cannot fan out, and the first path is Viterbi's.
            self._offer(node.back, tail)
            rounds += 1
            if rounds % 65536 == 0:
                with gil:
                    PyErr_CheckSignals()
        return False

    cdef int _offer(self, int32_t node, int64_t rest) except -1 nogil:
        cdef const Node* left = &self.lattice.nodes[node]
        cdef const Node* right = &self.lattice.nodes[self.tails[rest].node]
        cdef uint32_t after = 0
        cdef uint64_t signature = self.tails[rest].signature
        self.lattice.scorer.make_room(1)
        cdef int64_t cost = self.lattice.scorer.step(left.state, &right.word, &after)
        # A cheaper way than Viterbi's can only come from a state that the beam dropped.
        if cost == IMPOSSIBLE or after != right.state \
                or left.total + cost + right.word.cost < right.total:
            return 0
        cost += right.word.cost + self.tails[rest].cost
        self.agenda.push(pair[int64_t, int64_t](-left.total - cost, self.tails.size()))
        if self.signature is not None and left.word.entry != BOS_EOS:
            signature = self.signature.prepend(&left.word, signature)
        self.tails.push_back(Tail(node=node, rest=rest, cost=cost, signature=signature))
        return 0

    def __iter__(self):
        return self

    def __next__(self):
        """The next path as (cost, entries)."""
        cdef Path path
        if not self.next(&path):
            raise StopIteration
        return cost_and_entries(&path)

"""The lattice, with Viterbi run as words are inserted. Lower costs are better."""

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY, exp, fabs, log1p
from libc.stdint cimport INT64_MAX, int8_t, int16_t
from libc.string cimport memcmp
from libcpp.algorithm cimport find, reverse, sort

cdef enum:
    COLLECT_NODES = 1 << 16
    RANK_BITS = 24

ctypedef fused stored_cost:
    int8_t
    int16_t


cdef inline int64_t _least(const stored_cost* row, int64_t step, const Arrival* arrivals,
                           size_t count) noexcept nogil:
    cdef int64_t least = INT64_MAX
    cdef size_t i
    for i in range(count):
        least = min(least, arrivals[i].ranked_total + row[arrivals[i].state] * step)
    return least


cdef inline double _log_add(double cost, double other, double nat) noexcept nogil:
    """The cost of the sum of two probabilities."""
    if cost == INFINITY:
        return other
    return min(cost, other) - nat * log1p(exp(-fabs(cost - other) / nat))


cdef class Scorer:
    """The cost of a word after a state, beyond the word's own cost."""

    cdef int reset(self) except -1 nogil:
        """A new lattice begins."""
        return 0

    cdef int make_room(self, size_t steps) except -1 nogil:
        """Allocate what the next `steps` steps could need: a step itself cannot fail."""
        return 0

    cdef int32_t step(self, uint32_t state, const LatticeWord* word,
                      uint32_t* after) noexcept nogil:
        """After a BOS_EOS word the state must be `start_state`."""
        after[0] = 0
        return 0


cdef class MatrixScorer(Scorer):
    """A matrix of connection costs. The state is the right id of the word before."""

    def __init__(self, costs, size_t width):
        self.matrix = costs if isinstance(costs, NarrowArray) else NarrowArray(costs)
        self.width = width

    cdef int32_t step(self, uint32_t state, const LatticeWord* word,
                      uint32_t* after) noexcept nogil:
        after[0] = word.right_id
        return self.connection_cost(state, word.left_id)


cdef class Lattice:
    """Call `begin`, then `extend` for each position from the left, then `finish`."""

    def __init__(self, Scorer scorer not None):
        self.scorer = scorer

    cdef int begin(self, int32_t length, bint keep_all) except -1 nogil:
        """N-best search needs `keep_all`. Without it, memory holds only paths that can win."""
        cdef LatticeWord start = bos_eos_at(-1)
        self.length = length
        self.horizon = 0
        self.collect_at = <size_t>-1 if keep_all else COLLECT_NODES
        self.nodes.clear()
        self.ending.assign(<size_t>length + 2, -1)
        if self.scorer.margin:
            self.best_totals.assign(<size_t>length + 2, INT64_MAX // 2)
        self.scorer.reset()
        return self._add(&start, self.scorer.start_state, 0, -1)

    cdef int extend(self, const LatticeWord* words, size_t count) except -1 nogil:
        """Insert all the words that begin at one position."""
        cdef size_t i, before
        if not count or not self.reaches(words.begin):
            return 0
        if self.nodes.size() > self.collect_at:
            self._forget_dead_ends(words.begin)
        before = self.nodes.size()
        if self.scorer.matrix is not None:
            self._insert_by_matrix(words, count)
        else:
            self._gather(words.begin)
            for i in range(count):
                self._insert_by_steps(&words[i])
        if before // COLLECT_NODES != self.nodes.size() // COLLECT_NODES:
            with gil:
                PyErr_CheckSignals()
        return 0

    cdef int finish(self) except -1 nogil:
        cdef LatticeWord end = bos_eos_at(self.length)
        return self.extend(&end, 1)

    cdef int best(self, Path* path) except -1 nogil:
        """Fill `path` with the cheapest path's words. Returns whether there is a path."""
        cdef int32_t at = self.ending[self.length + 1]
        path.words.clear()
        if at < 0:
            return False
        path.cost = self.nodes[at].total
        while at >= 0:
            if self.nodes[at].word.entry != BOS_EOS:
                path.words.push_back(self.nodes[at].word)
            at = self.nodes[at].back
        reverse(path.words.begin(), path.words.end())
        return True

    cdef int near_best(self, int64_t slack, vector[LatticeWord]* words) except -1 nogil:
        """The words, from the left, of all paths within `slack` of the best. Needs a matrix."""
        cdef vector[int64_t] behind  # by node: how far its best path trails the best of all
        cdef const Node* node
        cdef int32_t at, before
        cdef int64_t lead, step
        words.clear()
        behind.assign(self.nodes.size(), slack + 1)
        behind[self.nodes.size() - 1] = 0
        for at in range(self.nodes.size() - 1, 0, -1):
            if behind[at] > slack:
                continue
            node = &self.nodes[at]
            if node.word.begin < self.length:
                words.push_back(node.word)
            lead = behind[at] + node.word.cost - node.total
            before = self.ending[node.word.begin]
            while before >= 0:
                step = self.scorer.connection_cost(self.nodes[before].state, node.word.left_id)
                behind[before] = min(behind[before], lead + self.nodes[before].total + step)
                before = self.nodes[before].sibling
        reverse(words.begin(), words.end())
        return 0

    cdef double total_cost(self, double nat) except? -1 nogil:
        """The cost of all paths together, where a cost of `nat` is a probability of 1/e."""
        cdef vector[double] sums, by_state  # costs: by node, and by state that the beam keeps
        cdef const LatticeWord* word
        cdef size_t i, at, first = 1, stop, size = self.nodes.size()
        cdef int32_t before, position = -1
        cdef uint32_t after = 0
        cdef int64_t cost
        sums.assign(size, INFINITY)
        sums[0] = 0
        while first < size:
            # The nodes of one word are adjacent, and differ in their states.
            word = &self.nodes[first].word
            stop = first + 1
            while stop < size and not memcmp(&self.nodes[stop].word, word, sizeof(LatticeWord)):
                stop += 1
            if word.begin != position:
                position = word.begin
                self._gather(position)
                by_state.assign(self.predecessors.size(), INFINITY)
                before = self.ending[position]
                while before >= 0:
                    for i in range(self.predecessors.size()):
                        if self.predecessor_states[i] == self.nodes[before].state:
                            by_state[i] = _log_add(by_state[i], sums[before], nat)
                    before = self.nodes[before].sibling
            self.scorer.make_room(self.predecessors.size())
            for i in range(self.predecessors.size()):
                cost = self.scorer.step(self.predecessor_states[i], word, &after)
                if cost == IMPOSSIBLE:
                    continue
                for at in range(first, stop):
                    if self.nodes[at].state == after:
                        sums[at] = _log_add(sums[at], by_state[i] + cost + word.cost, nat)
            first = stop
        before = self.ending[self.length + 1]
        return sums[before] if before >= 0 else INFINITY

    cdef int _gather(self, int32_t position) except -1 nogil:
        """Find the predecessors within the beam and the margin, the cheapest first."""
        cdef int32_t at = self.ending[position]
        cdef size_t i, kept = 0
        cdef uint32_t state
        cdef int32_t margin = self.scorer.margin
        cdef vector[uint32_t]* states = &self.predecessor_states
        self.predecessors.clear()
        states.clear()
        while at >= 0:
            self.predecessors.push_back(pair[int64_t, int32_t](self.nodes[at].total, at))
            at = self.nodes[at].sibling
        # Steps are costly, so only the cheapest node of each state takes them.
        sort(self.predecessors.begin(), self.predecessors.end())
        for i in range(self.predecessors.size()):
            if margin and self.predecessors[i].first > self.predecessors[0].first + margin:
                break
            state = self.nodes[self.predecessors[i].second].state
            if find(states.begin(), states.end(), state) == states.end():
                states.push_back(state)
                self.predecessors[kept] = self.predecessors[i]
                kept += 1
                if kept == self.scorer.beam:
                    break
        self.predecessors.resize(kept)
        return 0

    cdef int _insert_by_matrix(self, const LatticeWord* words, size_t count) except -1 nogil:
        """A total has its node's rank in its low bits, so that one `min` finds both."""
        cdef size_t i, row, rivals = 0, first = self.nodes.size()
        cdef const void* matrix = self.scorer.matrix.bytes
        cdef int32_t* ending = self.ending.data()
        cdef int32_t at = ending[words.begin]
        cdef int64_t least, unit = 1 << RANK_BITS, origin = self.nodes[at].total
        cdef Arrival* arrival
        cdef Node* added
        while at >= 0:
            if rivals == self.arrivals.size():
                self.arrivals.resize(2 * rivals + 16)
            arrival = &self.arrivals[rivals]
            arrival.ranked_total = (self.nodes[at].total - origin) * unit + <int64_t>rivals
            arrival.state, arrival.node = self.nodes[at].state, at
            rivals += 1
            at = self.nodes[at].sibling
        self.nodes.resize(first + count)
        for i in range(count):
            row = words[i].left_id * self.scorer.width
            if self.scorer.matrix.width == 1:
                least = _least(<const int8_t*>matrix + row, self.scorer.matrix.step * unit,
                               self.arrivals.data(), rivals)
            else:
                least = _least(<const int16_t*>matrix + row, unit, self.arrivals.data(), rivals)
            added = &self.nodes[first + i]
            added.word, added.state = words[i], words[i].right_id
            added.total = origin + (least >> RANK_BITS) + words[i].cost
            added.back = self.arrivals[least & unit - 1].node
            added.sibling = ending[words[i].resume]
            ending[words[i].resume] = first + i
            self.horizon = max(self.horizon, words[i].resume)
        return 0

    cdef int _insert_by_steps(self, const LatticeWord* word) except -1 nogil:
        cdef size_t i, at, first = self.nodes.size()
        cdef uint32_t after = 0
        cdef int64_t before, total, margin = self.scorer.margin
        self.scorer.make_room(self.predecessors.size())
        for i in range(self.predecessors.size()):
            before = self.predecessors[i].first
            if margin and before + word.cost > self.best_totals[word.resume] + margin:
                break
            total = self.scorer.step(self.predecessor_states[i], word, &after)
            if total == IMPOSSIBLE:
                continue
            total += before + word.cost
            if margin:
                # A word this poor after the best state is taken to be poor after the others too.
                if i == 0 and total > self.best_totals[word.resume] + margin + margin // 2:
                    break
                if total > self.best_totals[word.resume] + margin:
                    continue
                self.best_totals[word.resume] = min(self.best_totals[word.resume], total)
            at = first
            while at < self.nodes.size() and self.nodes[at].state != after:
                at += 1
            if at == self.nodes.size():
                self._add(word, after, total, self.predecessors[i].second)
            elif total < self.nodes[at].total:
                self.nodes[at].total = total
                self.nodes[at].back = self.predecessors[i].second
        return 0

    cdef int _add(self, const LatticeWord* word, uint32_t state, int64_t total, int32_t back) \
            except -1 nogil:
        self.nodes.push_back(
            Node(word=word[0], state=state, total=total, back=back,
                 sibling=self.ending[word.resume])
        )
        self.ending[word.resume] = self.nodes.size() - 1
        self.horizon = max(self.horizon, word.resume)
        return 0

    cdef int _forget_dead_ends(self, int32_t position) except -1 nogil:
        """Drop every node that no path from `position` on can pass through."""
        cdef vector[int32_t] moved_to  # by node: its new index, or -1 if it is dropped
        cdef vector[char] is_needed
        cdef int32_t at, kept = 0, size = self.nodes.size()
        cdef Node node
        moved_to.assign(<size_t>size, -1)
        is_needed.assign(<size_t>size, False)
        for at in range(size - 1, -1, -1):
            if self.nodes[at].word.resume >= position or is_needed[at]:
                is_needed[at] = True
                if self.nodes[at].back >= 0:
                    is_needed[self.nodes[at].back] = True
        for at in range(position, self.horizon + 1):
            self.ending[at] = -1
        for at in range(size):
            if not is_needed[at]:
                continue
            node = self.nodes[at]
            if node.back >= 0:
                node.back = moved_to[node.back]
            if node.word.resume >= position:
                node.sibling = self.ending[node.word.resume]
                self.ending[node.word.resume] = kept
            self.nodes[kept] = node
            moved_to[at] = kept
            kept += 1
        self.nodes.resize(kept)
        self.collect_at = 2 * <size_t>kept + COLLECT_NODES
        return 0

    def fill(self, int32_t length, words, bint keep_all=True):
        """Build from (begin, end, entry, cost, left_id, right_id) tuples that fit the scorer."""
        cdef vector[vector[LatticeWord]] starting = vector[vector[LatticeWord]](length)
        cdef LatticeWord word
        cdef int32_t begin
        for begin, end, entry, cost, left_id, right_id in words:
            if not 0 <= begin < end <= length:
                raise IndexError((begin, end))
            word = lattice_word(begin=begin, end=end, resume=end, entry=entry, tag=0)
            word.cost = cost
            word.left_id, word.right_id = left_id, right_id
            word.symbol = entry
            starting[begin].push_back(word)
        self.begin(length, keep_all)
        for begin in range(length):
            self.extend(starting[begin].data(), starting[begin].size())
        self.finish()

    def entries_near_best(self, int64_t slack):
        cdef Path found
        self.near_best(slack, &found.words)
        _, entries = cost_and_entries(&found)
        return entries

    def cost_of_all(self, double nat):
        return self.total_cost(nat)

    def best_entries(self):
        """The cheapest path as (cost, entries), or None."""
        cdef Path path
        return cost_and_entries(&path) if self.best(&path) else None


cdef tuple cost_and_entries(const Path* path):
    return path.cost, [path.words[i].entry for i in range(path.words.size())]

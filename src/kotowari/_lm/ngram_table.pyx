"""A back-off n-gram model as a trie in flat arrays.

Nodes are n-grams, by order and then sorted, so a unigram's node is its symbol. A state is the node
of the longest history that matters. Symbol 0 ends a sentence, and state 0 starts one.
"""

COST_PER_NAT = NAT
HIGHEST_ORDER = MAX_ORDER


cdef class NgramTable:
    def __init__(self, arrays):
        sizes = arrays.get("sizes", "I")
        arrays.require(0 < len(sizes) <= MAX_ORDER and sizes[0] > 0 and sum(sizes) < 2**32, "sizes")
        self.order = len(sizes)
        self.symbol_count = sizes[0]
        cdef int order
        for order in range(1, MAX_ORDER + 2):
            self.starts[order] = sum(sizes[:order - 1])
        nodes = sum(sizes)
        histories = self.starts[self.order]  # all nodes but those of the highest order
        self.costs = arrays.narrow("costs", "H", length=nodes)
        self.symbols = arrays.narrow("symbols", "I", length=nodes - sizes[0], below=sizes[0])
        self.predecessors = arrays.get("predecessors", "Q", length=sizes[0])
        self.backoffs = arrays.narrow("backoffs", "h", length=histories)
        self.children = arrays.narrow_offsets("children", into=nodes, rows=histories)
        arrays.require(self.children.at(0) >= self.symbol_count, "children")
        self.suffixes = arrays.narrow(
            "suffixes", "I", length=sum(sizes[2:self.order - 1]), below=histories
        )

    cdef int32_t step(self, uint32_t state, uint32_t symbol, uint32_t* after) noexcept nogil:
        """The cost of `symbol` in `state`. The next state is stored in `after`."""
        cdef uint32_t histories[MAX_ORDER]  # `state` and its suffixes, the longest first
        cdef uint32_t node, at, count, half
        cdef uint32_t first_trigram = self.starts[3]
        cdef int depth = 0
        cdef int32_t cost = self.costs.at(symbol)
        after[0] = 0
        if self.order == 1:
            return cost
        while state >= first_trigram and depth < MAX_ORDER - 2:
            histories[depth] = state
            depth += 1
            state = self.suffixes.at(state - first_trigram)
        if state >= self.symbol_count:
            histories[depth] = state
            depth += 1
            state = self.symbols.at(state - self.symbol_count)
        histories[depth] = state
        after[0] = symbol
        # From the shortest history up: no n-gram is kept without its suffix.
        # `state` is now the previous symbol, whose bit spares most rare symbols the search.
        while depth >= 0 and self.predecessors[symbol] >> (state & 63) & 1:
            at = self.children.at(histories[depth])
            count = self.children.at(histories[depth] + 1) - at
            at -= self.symbol_count
            while count > 1:
                half = count // 2
                at += half if self.symbols.at(at + half) <= symbol else 0
                count -= half
            if not count or self.symbols.at(at) != symbol:
                break
            node = at + self.symbol_count
            cost = self.costs.at(node)
            if symbol and node < self.starts[self.order]:
                after[0] = node
            depth -= 1
        while depth >= 0:
            cost += self.backoffs.signed_at(histories[depth])
            depth -= 1
        return cost

    def costs_of(self, symbols):
        """The cost of each symbol after those before it, from the start of a sentence."""
        cdef uint32_t state = 0
        if not 0 <= min(symbols) <= max(symbols) < self.symbol_count:
            raise IndexError("no such symbol")
        return [self.step(state, each, &state) for each in symbols]

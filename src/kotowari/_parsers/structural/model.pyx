"""The probabilities of the structural model, from counts that can still change."""

from libc.math cimport log

from kotowari._learn.weights cimport mix

DRAW_COUNT, LEVELS, ROW_LIMIT = DRAWS, VIEWS, MAX_TREES


cdef History _narrowed(const History* history, uint32_t kind) noexcept nogil:
    cdef History narrower
    cdef int view
    for view in range(VIEWS):
        narrower.views[view] = mix(history.views[view], 1ULL << 40 | kind)
    return narrower


cdef inline int _bucket(int32_t count) noexcept nogil:
    cdef int bucket = 0
    while count >> bucket and bucket < BUCKETS - 1:
        bucket += 1
    return bucket


cdef class StructuralModel:
    """Symbol 0 is not used. Each kind needs a symbol that is not lexical."""

    def __init__(self, arrays):
        kinds = arrays.get("kinds", "I")
        arrays.require(len(kinds) > 1 and max(kinds) < len(kinds), "kinds")
        self.kinds = kinds.tolist()
        self.tags = arrays.get("tags", "I", length=len(kinds), below=len(kinds)).tolist()
        self.counts = KeyMap(arrays.section("counts") if arrays.has("counts") else None)
        self.set_weights(arrays.get("weights", "H", length=DRAWS * VIEWS * BUCKETS))
        self.is_lexical.resize(len(kinds))
        self.kind_sizes.resize(max(kinds) + 1)
        self.lexical_sizes.resize(max(kinds) + 1)
        for symbol, is_lexical in enumerate(arrays.get("is_lexical", "B", length=len(kinds))):
            self.kind_sizes[kinds[symbol]] += symbol > 0
            if is_lexical and symbol:
                self.toggle(symbol)

    cdef void toggle(self, uint32_t symbol) noexcept:
        self.is_lexical[symbol] = not self.is_lexical[symbol]
        self.lexical_sizes[self.kinds[symbol]] += 1 if self.is_lexical[symbol] else -1

    def __len__(self):
        return self.kinds.size()

    def set_weights(self, weights):
        """In 65536ths."""
        self.weights = [weight / 65536 for weight in weights]

    def lexical_symbols(self):
        return bytes([flag for flag in self.is_lexical])

    cdef Tree grown(self, uint32_t root, const Tree* children, int count) noexcept nogil:
        cdef Tree tree = Tree(_seen(self, root), 0, 0)
        cdef int at
        for at in range(count):
            tree.child_words = <uint32_t>mix(tree.child_words, children[at].root)
            tree.child_tags = <uint32_t>mix(tree.child_tags, _tag(self, children[at].root))
        return tree

    cdef History view(self, const Tree* trees, int count, uint32_t draw) noexcept nogil:
        """The views without children also see only the two outer trees, so as to be dense."""
        cdef History seen
        cdef uint64_t word, tag
        cdef int at
        for at in range(VIEWS):
            seen.views[at] = mix(draw * <int>VIEWS + at, min(count, 2))
        for at in range(count):
            word, tag = trees[at].root, _tag(self, trees[at].root)
            if at == 0 or at == count - 1:
                seen.views[1] = mix(seen.views[1], tag)
                seen.views[2] = mix(seen.views[2], word)
            seen.views[3] = mix(seen.views[3], tag << 32 | trees[at].child_tags)
            seen.views[4] = mix(seen.views[4], word << 32 | trees[at].child_tags)
            seen.views[5] = mix(seen.views[5], word << 32 | trees[at].child_words)
        return seen

    cdef Event question(self, const Tree* trees, int size, int taken) noexcept nogil:
        """Whether one more tree is taken. It is asked of that tree and the last of the row."""
        cdef Tree[2] pair = [trees[size - 1 - taken], trees[size - 1]]
        cdef History history = self.view(pair, 2 if taken else 1, TAKEN)
        history = _narrowed(&history, min(taken, 2) * 2 + (size == 1))
        return Event(history, TAKEN, LEAVE, 2 + (size == 1))

    cdef int word_events(self, const History* trees, uint32_t symbol, Event* found) noexcept nogil:
        """The one or two draws that pick a symbol from its kind."""
        cdef uint32_t kind = self.kinds[symbol], lexical = self.lexical_sizes[kind]
        cdef uint32_t word = symbol if self.is_lexical[symbol] else 0
        found[0] = Event(_narrowed(trees, kind), WORD, word, lexical + 1)
        if word:
            return 1
        found[1] = Event(self.view(NULL, 0, REST), REST, symbol, self.kind_sizes[kind] - lexical)
        found[1].history = _narrowed(&found[1].history, kind)
        return 2

    cdef double word_chance(self, const Mixture* kinds, uint32_t symbol) noexcept nogil:
        """P(symbol | the trees that it takes), from the mixture of their KIND draw."""
        cdef double total = self.chance(kinds, self.kinds[symbol], self.kind_sizes.size())
        cdef Event events[2]
        cdef Mixture mixture
        cdef int at
        for at in range(self.word_events(&kinds.history, symbol, events)):
            self.mix_for(&events[at].history, events[at].draw, &mixture)
            total *= self.chance(&mixture, events[at].outcome, events[at].choices)
        return total

    cdef void taken_chances(self, const Tree* trees, int size, double* chances) noexcept nogil:
        """By number of trees, and ENDS. A full row must lose one."""
        cdef Mixture mixture
        cdef Event asked
        cdef double reached = 1
        cdef int taken
        chances[0] = chances[ENDS] = 0
        for taken in range(size == MAX_TREES, size):
            asked = self.question(trees, size, taken)
            self.mix_for(&asked.history, TAKEN, &mixture)
            chances[taken] = reached * self.chance(&mixture, LEAVE, asked.choices)
            reached *= self.chance(&mixture, TAKE, asked.choices)
            if size == 1:
                chances[ENDS] = self.chance(&mixture, END, asked.choices)
        chances[size] = reached

    cdef void mix_for(self, const History* history, uint32_t draw, Mixture* found) noexcept nogil:
        cdef int32_t totals[VIEWS]
        cdef float weight
        cdef int view
        found.history, found.rest, found.depth = history[0], 1, 0
        for view in range(VIEWS):
            self.counts.prefetch(history.views[view])
        for view in range(VIEWS):
            # Every finer view implies NP, which implies NN.
            if found.depth < min(view, 2):
                break
            totals[view] = self.counts.get(history.views[view])
            if totals[view] > 0:
                found.depth = view + 1
        for view in range(found.depth - 1, -1, -1):
            found.shares[view] = 0
            if totals[view] > 0:
                weight = self.weights[(draw * VIEWS + view) * BUCKETS + _bucket(totals[view])]
                found.shares[view] = found.rest * weight / totals[view]
                found.rest *= 1 - weight

    cdef double chance(self, const Mixture* mixture, uint32_t outcome,
                       uint32_t choices) noexcept nogil:
        cdef double total = <double>mixture.rest / choices
        cdef int32_t count
        cdef int view
        for view in range(mixture.depth):
            if mixture.shares[view]:
                count = self.counts.get(mix(mixture.history.views[view], outcome))
                if count <= 0 and view < 2:
                    break
                total += mixture.shares[view] * max(count, 0)
        return total

    cdef int events(self, const vector[uint32_t]& symbols, const vector[int32_t]& heads,
                    vector[Event]* found) except -1 nogil:
        """The draws that make a tree. Returns whether the model can make it."""
        cdef Tree trees[MAX_TREES]
        cdef int32_t roots[MAX_TREES]
        cdef History taken
        cdef uint32_t kind
        cdef int32_t at, size = 0, y, asked
        cdef Event event
        cdef Event pair[2]
        found.clear()
        for at in range(<int32_t>symbols.size()):
            y = 0
            while y < size and heads[roots[size - 1 - y]] == at:
                y += 1
            if size - y == MAX_TREES:
                return False
            kind, taken = self.kinds[symbols[at]], self.view(trees + size - y, y, KIND)
            for asked in range(size == MAX_TREES, min(y + 1, size)):
                event = self.question(trees, size, asked)
                event.outcome = TAKE if asked < y else LEAVE
                found.push_back(event)
            found.push_back(Event(taken, KIND, kind, self.kind_sizes.size()))
            for asked in range(self.word_events(&taken, symbols[at], pair)):
                found.push_back(pair[asked])
            trees[size - y], roots[size - y] = self.grown(symbols[at], trees + size - y, y), at
            size += 1 - y
        if size != 1:
            return False
        event = self.question(trees, size, 0)
        event.outcome = END
        found.push_back(event)
        return True

    cdef int count(self, const vector[Event]& events, int32_t step) except -1 nogil:
        cdef size_t at
        cdef int view
        for at in range(events.size()):
            for view in range(VIEWS):
                self.counts.at(events[at].history.views[view])[0] += step
                self.counts.at(mix(events[at].history.views[view], events[at].outcome))[0] += step
        return 0

    def log_probability(self, vector[uint32_t] symbols, vector[int32_t] heads):
        """Of symbols with their tree; None if the model cannot make it."""
        cdef vector[Event] events
        cdef Mixture mixture
        cdef double total = 0
        cdef size_t at
        if symbols.size() != heads.size() or max(symbols, default=0) >= len(self):
            raise IndexError("no such symbol")
        if not self.events(symbols, heads, &events):
            return None
        for at in range(events.size()):
            self.mix_for(&events[at].history, events[at].draw, &mixture)
            total += log(self.chance(&mixture, events[at].outcome, events[at].choices))
        return total

    def distributions(self, steps):
        """After (taken, symbol) steps: P(taken), and for each of those P(symbol)."""
        cdef Tree trees[MAX_TREES]
        cdef Mixture kinds
        cdef double taken[ENDS + 1]
        cdef History history
        cdef int size = 0, y
        for y, symbol in steps:
            if not (0 <= size - y < MAX_TREES and y >= 0 and 0 < symbol < len(self)):
                raise IndexError((y, symbol))
            trees[size - y] = self.grown(symbol, trees + size - y, y)
            size += 1 - y
        self.taken_chances(trees, size, taken)
        found = {ENDS: (taken[ENDS], {0: 1.0})}
        for y in range(size == MAX_TREES, size + 1):
            history = self.view(trees + size - y, y, KIND)
            self.mix_for(&history, KIND, &kinds)
            found[y] = taken[y], {s: self.word_chance(&kinds, s) for s in range(1, len(self))}
        return found


cdef inline uint32_t _seen(StructuralModel model, uint32_t symbol) noexcept nogil:
    """What stands for a symbol in a history: itself, or its tag after all the symbols."""
    return symbol if model.is_lexical[symbol] else model.kinds.size() + model.tags[symbol]


cdef inline uint32_t _tag(StructuralModel model, uint32_t seen) noexcept nogil:
    return model.tags[seen] if seen < model.kinds.size() else seen - model.kinds.size()

"""The probabilities of the structural model, from counts that can still change.

The model reads a sentence with a stack of partial trees. Each morpheme takes some trees from the
top as its children, and is then predicted from them. docs/parsing.md has an example.
"""

from libc.math cimport log

from kotowari._store.hashing cimport mix

EVENT_TYPE_COUNT = EVENT_TYPES
LEVEL_COUNT = LEVELS
STACK_LIMIT = MAX_TREES


cdef BackoffContexts _narrowed(const BackoffContexts* contexts, uint32_t condition) noexcept nogil:
    """The contexts with one more condition, which no level backs off from."""
    cdef BackoffContexts narrower
    cdef int level
    for level in range(LEVELS):
        narrower.keys[level] = mix(contexts.keys[level], 1ULL << 40 | condition)
    return narrower


cdef inline int _bucket(int32_t count) noexcept nogil:
    cdef int bucket = 0
    while count >> bucket and bucket < BUCKETS - 1:
        bucket += 1
    return bucket


cdef inline int _fewest_taken(int size) noexcept nogil:
    """A full stack must give up a tree to make room."""
    return size == MAX_TREES


cdef class StructuralModel:
    """Symbol 0 is not used. Each word class needs a symbol that is not lexicalised."""

    def __init__(self, arrays):
        classes = arrays.get("kinds", "I")
        symbols = len(classes)
        arrays.require(symbols > 1 and max(classes) < symbols, "kinds")
        self.classes = classes.tolist()
        self.tags = arrays.get("tags", "I", length=symbols, below=symbols).tolist()
        self.counts = KeyMap(arrays.section("counts") if arrays.has("counts") else None)
        self.set_weights(arrays.get("weights", "H", length=EVENT_TYPES * LEVELS * BUCKETS))
        self.is_lexical.resize(symbols)
        self.class_sizes.resize(max(classes) + 1)
        self.lexical_sizes.resize(max(classes) + 1)
        for symbol, is_lexical in enumerate(arrays.get("is_lexical", "B", length=symbols)):
            self.class_sizes[classes[symbol]] += symbol > 0
            if is_lexical and symbol:
                self.toggle_lexical(symbol)

    cdef void toggle_lexical(self, uint32_t symbol) noexcept:
        self.is_lexical[symbol] = not self.is_lexical[symbol]
        self.lexical_sizes[self.classes[symbol]] += 1 if self.is_lexical[symbol] else -1

    def __len__(self):
        return self.classes.size()

    def set_weights(self, weights):
        """Set the interpolation weights, which are given in 65536ths."""
        self.weights = [weight / 65536 for weight in weights]

    def lexical_symbols(self):
        return bytes([flag for flag in self.is_lexical])

    cdef PartialTree join(self, uint32_t root, const PartialTree* children,
                          int count) noexcept nogil:
        """The tree of a symbol that has taken these trees."""
        cdef PartialTree tree = PartialTree(root=_as_root(self, root), child_words=0, child_tags=0)
        cdef int at
        for at in range(count):
            tree.child_words = <uint32_t>mix(tree.child_words, children[at].root)
            tree.child_tags = <uint32_t>mix(tree.child_tags, _tag_of(self, children[at].root))
        return tree

    cdef BackoffContexts contexts(self, const PartialTree* trees, int count,
                                  uint32_t event_type) noexcept nogil:
        """The levels without children also see only the two outer trees, so as to be dense."""
        cdef BackoffContexts found
        cdef uint64_t word, tag
        cdef int level, at
        for level in range(LEVELS):
            found.keys[level] = mix(event_type * <int>LEVELS + level, min(count, 2))
        for at in range(count):
            word = trees[at].root
            tag = _tag_of(self, trees[at].root)
            if at == 0 or at == count - 1:
                found.keys[NP] = mix(found.keys[NP], tag)
                found.keys[NL] = mix(found.keys[NL], word)
            found.keys[PP] = mix(found.keys[PP], tag << 32 | trees[at].child_tags)
            found.keys[PL] = mix(found.keys[PL], word << 32 | trees[at].child_tags)
            found.keys[LL] = mix(found.keys[LL], word << 32 | trees[at].child_words)
        return found

    cdef Event attachment(self, const PartialTree* stack, int size, int taken,
                          uint32_t outcome) noexcept nogil:
        """Whether a tree is taken after `taken` others. It depends on that tree and the top one."""
        cdef PartialTree[2] trees = [stack[size - 1 - taken], stack[size - 1]]
        cdef bint may_end = size == 1
        cdef BackoffContexts contexts = self.contexts(trees, 2 if taken else 1, ATTACHMENT)
        contexts = _narrowed(&contexts, min(taken, 2) * 2 + may_end)
        return Event(contexts=contexts, event_type=ATTACHMENT, outcome=outcome, choices=2 + may_end)

    cdef int word_events(self, const BackoffContexts* children, uint32_t symbol,
                         Event* found) noexcept nogil:
        """The events that pick a symbol from its class. Returns how many: one or two."""
        cdef uint32_t word_class = self.classes[symbol]
        cdef uint32_t lexical = self.lexical_sizes[word_class]
        cdef uint32_t word = symbol if self.is_lexical[symbol] else 0
        found[0] = Event(contexts=_narrowed(children, word_class), event_type=LEXICAL_WORD,
                         outcome=word, choices=lexical + 1)
        if word:
            return 1
        cdef BackoffContexts no_trees = self.contexts(NULL, 0, OTHER_WORD)
        found[1] = Event(contexts=_narrowed(&no_trees, word_class), event_type=OTHER_WORD,
                         outcome=symbol, choices=self.class_sizes[word_class] - lexical)
        return 2

    cdef double word_probability(self, const Mixture* classes, uint32_t symbol) noexcept nogil:
        """P(symbol | the trees that it takes), from the mixture of WORD_CLASS given those trees."""
        cdef double total = self.probability(classes, self.classes[symbol], self.class_sizes.size())
        cdef Event events[2]
        cdef Mixture mixture
        cdef int at
        for at in range(self.word_events(&classes.contexts, symbol, events)):
            self.interpolate(&events[at].contexts, events[at].event_type, &mixture)
            total *= self.probability(&mixture, events[at].outcome, events[at].choices)
        return total

    cdef void taken_probabilities(self, const PartialTree* stack, int size,
                                  double* found) noexcept nogil:
        """The probability of taking each number of trees, and at EOS that of ending."""
        cdef Mixture mixture
        cdef Event event
        cdef double at_least = 1  # the probability of taking `taken` trees or more
        cdef int taken
        found[0] = found[EOS] = 0
        for taken in range(_fewest_taken(size), size):
            event = self.attachment(stack, size, taken, LEAVE)
            self.interpolate(&event.contexts, ATTACHMENT, &mixture)
            found[taken] = at_least * self.probability(&mixture, LEAVE, event.choices)
            at_least *= self.probability(&mixture, TAKE, event.choices)
            if size == 1:
                found[EOS] = self.probability(&mixture, END, event.choices)
        found[size] = at_least

    cdef void interpolate(self, const BackoffContexts* contexts, uint32_t event_type,
                          Mixture* found) noexcept nogil:
        """From the finest level down, each seen context takes its weight of what is left."""
        cdef int32_t totals[LEVELS]
        cdef float weight
        cdef int level, bucket
        found.contexts = contexts[0]
        found.uniform = 1
        found.depth = 0
        for level in range(LEVELS):
            self.counts.prefetch(contexts.keys[level])
        for level in range(LEVELS):
            # Every finer context implies NP, which implies NN: if one is unseen, so are the rest.
            if found.depth < min(level, <int>NP + 1):
                break
            totals[level] = self.counts.get(contexts.keys[level])
            if totals[level] > 0:
                found.depth = level + 1
        for level in range(found.depth - 1, -1, -1):
            found.per_count[level] = 0
            if totals[level] > 0:
                bucket = _bucket(totals[level])
                weight = self.weights[(event_type * LEVELS + level) * BUCKETS + bucket]
                found.per_count[level] = found.uniform * weight / totals[level]
                found.uniform *= 1 - weight

    cdef double probability(self, const Mixture* mixture, uint32_t outcome,
                            uint32_t choices) noexcept nogil:
        cdef double total = <double>mixture.uniform / choices
        cdef int32_t count
        cdef int level
        for level in range(mixture.depth):
            if mixture.per_count[level]:
                count = self.counts.get(mix(mixture.contexts.keys[level], outcome))
                if count <= 0 and level <= NP:
                    break  # no finer context has had this outcome either
                total += mixture.per_count[level] * max(count, 0)
        return total

    cdef int events(self, const vector[uint32_t]& symbols, const vector[int32_t]& heads,
                    vector[Event]* found) except -1 nogil:
        """List the events that generate a tree. Returns whether the model can generate it."""
        cdef PartialTree stack[MAX_TREES]
        cdef int32_t roots[MAX_TREES]  # where each tree's root is in the sentence
        cdef BackoffContexts children
        cdef Event within_class[2]
        cdef Event event
        cdef int32_t at, k, taken, kept, size = 0
        found.clear()
        for at in range(<int32_t>symbols.size()):
            taken = 0
            while taken < size and heads[roots[size - 1 - taken]] == at:
                taken += 1
            kept = size - taken
            if kept == MAX_TREES:
                return False
            for k in range(_fewest_taken(size), taken):
                found.push_back(self.attachment(stack, size, k, TAKE))
            if kept:
                found.push_back(self.attachment(stack, size, taken, LEAVE))
            children = self.contexts(stack + kept, taken, WORD_CLASS)
            event = Event(contexts=children, event_type=WORD_CLASS,
                          outcome=self.classes[symbols[at]], choices=self.class_sizes.size())
            found.push_back(event)
            for k in range(self.word_events(&children, symbols[at], within_class)):
                found.push_back(within_class[k])
            stack[kept] = self.join(symbols[at], stack + kept, taken)
            roots[kept] = at
            size = kept + 1
        if size != 1:
            return False
        found.push_back(self.attachment(stack, size, 0, END))
        return True

    cdef int count(self, const vector[Event]& events, int32_t change) except -1 nogil:
        """Add the events to the counts, or with a `change` of -1 take them back."""
        cdef size_t at
        cdef uint64_t context
        cdef int level
        for at in range(events.size()):
            for level in range(LEVELS):
                context = events[at].contexts.keys[level]
                self.counts.at(context)[0] += change
                self.counts.at(mix(context, events[at].outcome))[0] += change
        return 0

    def log_probability(self, vector[uint32_t] symbols, vector[int32_t] heads):
        """Of symbols with their tree; None if the model cannot generate it."""
        cdef vector[Event] events
        cdef Mixture mixture
        cdef double total = 0
        cdef size_t at
        if symbols.size() != heads.size() or max(symbols, default=0) >= len(self):
            raise IndexError("no such symbol")
        if not self.events(symbols, heads, &events):
            return None
        for at in range(events.size()):
            self.interpolate(&events[at].contexts, events[at].event_type, &mixture)
            total += log(self.probability(&mixture, events[at].outcome, events[at].choices))
        return total

    def distributions(self, steps):
        """What may follow steps of (trees taken, symbol), for checking the model.

        Maps each number of trees, and EOS, to its probability and that of each symbol given it.
        """
        cdef PartialTree stack[MAX_TREES]
        cdef Mixture classes
        cdef double of_taken[EOS + 1]
        cdef BackoffContexts children
        cdef int taken, size = 0
        for taken, symbol in steps:
            if not (0 <= size - taken < MAX_TREES and taken >= 0 and 0 < symbol < len(self)):
                raise IndexError((taken, symbol))
            stack[size - taken] = self.join(symbol, stack + size - taken, taken)
            size += 1 - taken
        self.taken_probabilities(stack, size, of_taken)
        found = {EOS: (of_taken[EOS], {0: 1.0})}
        for taken in range(_fewest_taken(size), size + 1):
            children = self.contexts(stack + size - taken, taken, WORD_CLASS)
            self.interpolate(&children, WORD_CLASS, &classes)
            found[taken] = of_taken[taken], {
                symbol: self.word_probability(&classes, symbol) for symbol in range(1, len(self))
            }
        return found


cdef inline uint32_t _as_root(StructuralModel model, uint32_t symbol) noexcept nogil:
    """What stands for a symbol in a context: itself, or its tag numbered after all the symbols."""
    return symbol if model.is_lexical[symbol] else model.classes.size() + model.tags[symbol]


cdef inline uint32_t _tag_of(StructuralModel model, uint32_t root) noexcept nogil:
    return model.tags[root] if root < model.classes.size() else root - model.classes.size()

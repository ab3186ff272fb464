"""The structural model as a scorer of the lattice. A state is a stack of partial trees.

At each step this language model predicts an action: a morpheme together with the number of trees
that it takes. So the `symbol` of a word in the lattice is an action.
"""

from libc.math cimport log, lround
from libc.stdint cimport uint64_t

from kotowari._doc.doc cimport UNKNOWN
from kotowari._lattice.lattice cimport BOS_EOS, IMPOSSIBLE, Path, lattice_word
from kotowari._lm.ngram_table cimport NAT
from kotowari._methods.structural.model cimport WORD_CLASS, BackoffContexts
from kotowari._store.hashing cimport mix

cdef enum:
    ALL_TREES = MAX_TREES + 1  # as a number of trees taken: however many there are
    ACTIONS_PER_MORPHEME = 16  # a power of two above ALL_TREES
    CACHE_SIZE = 256

cdef uint32_t NO_STATE = 0xFFFFFFFF


cdef inline uint32_t _action(uint32_t morpheme, uint32_t taken) noexcept nogil:
    return morpheme * <uint32_t>ACTIONS_PER_MORPHEME + taken


cdef inline uint32_t _morpheme_of(uint32_t action) noexcept nogil:
    return action // <uint32_t>ACTIONS_PER_MORPHEME


cdef inline int32_t _trees_taken(uint32_t action, int32_t stack_size) noexcept nogil:
    cdef int32_t taken = action % <uint32_t>ACTIONS_PER_MORPHEME
    return stack_size if taken == ALL_TREES else taken


cdef class StructuralScorer(Scorer):
    def __init__(self, StructuralModel model not None, uint32_t beam, int32_t margin=0):
        self.model = model
        self.beam = beam
        self.margin = margin
        self.states = KeyMap()
        self.cache.resize(CACHE_SIZE)

    cdef int reset(self) except -1 nogil:
        cdef PartialTree no_tree = PartialTree(root=0, child_words=0, child_tags=0)
        cdef int at
        self.stacks.assign(<size_t>1, TreeStack(top=no_tree, below=0, size=0))
        self.states.clear()
        for at in range(CACHE_SIZE):
            self.cache[at].state = NO_STATE
        return 0

    cdef int make_room(self, size_t steps) except -1 nogil:
        """`step` cannot raise, so it must not have to allocate."""
        if self.stacks.size() + steps > self.stacks.capacity():
            self.stacks.reserve(2 * (self.stacks.size() + steps))
        while 2 * (self.states.used + steps) > self.states.mask:
            self.states._grow()
        return 0

    cdef int32_t step(self, uint32_t state, const LatticeWord* word,
                      uint32_t* after) noexcept nogil:
        cdef int32_t size = self.stacks[state].size
        after[0] = 0
        if word.entry == BOS_EOS:
            if size != 1:
                return IMPOSSIBLE if size else 0  # an empty line is free
            return lround(-NAT * log(self._expand(state).probabilities[EOS]))
        cdef int32_t taken = _trees_taken(word.symbol, size)
        if taken > size or size - taken == MAX_TREES:
            return IMPOSSIBLE

        cdef uint32_t morpheme = _morpheme_of(word.symbol)
        cdef ExpandedStack* stack = self._expand(state)
        cdef const PartialTree* children = stack.trees + size - taken
        cdef BackoffContexts contexts
        if not stack.has_classes >> taken & 1:
            stack.has_classes |= 1 << taken
            contexts = self.model.contexts(children, taken, WORD_CLASS)
            self.model.interpolate(&contexts, WORD_CLASS, &stack.classes[taken])
        cdef double probability = stack.probabilities[taken]
        probability *= self.model.word_probability(&stack.classes[taken], morpheme)
        after[0] = self._push(stack.remaining[taken], self.model.join(morpheme, children, taken))
        return lround(-NAT * log(max(probability, 1e-200)))

    cdef uint32_t _push(self, uint32_t below, PartialTree top) noexcept nogil:
        """The state with one more tree. Equal stacks are one state, so that their paths merge."""
        cdef uint64_t key = mix(0, <uint64_t>below << 32 | top.root)
        key = mix(key, <uint64_t>top.child_words << 32 | top.child_tags)
        cdef int32_t* state = self.states.at(key)
        if not state[0]:
            state[0] = self.stacks.size()
            self.stacks.push_back(TreeStack(top=top, below=below, size=self.stacks[below].size + 1))
        return state[0]

    cdef ExpandedStack* _expand(self, uint32_t state) noexcept nogil:
        cdef ExpandedStack* stack = &self.cache[state % CACHE_SIZE]
        cdef int32_t taken, size = self.stacks[state].size
        if stack.state == state:
            return stack
        stack.state = state
        stack.has_classes = 0
        stack.remaining[0] = state
        for taken in range(size):
            stack.trees[size - 1 - taken] = self.stacks[stack.remaining[taken]].top
            stack.remaining[taken + 1] = self.stacks[stack.remaining[taken]].below
        self.model.taken_probabilities(stack.trees, size, stack.probabilities)
        return stack


cdef int add_actions(LatticeWord word, bint is_last, vector[LatticeWord]* words) except -1 nogil:
    """Add a word once for each number of trees that it may take. Its symbol is a morpheme's."""
    cdef uint32_t morpheme = word.symbol
    cdef int taken
    if word.entry == BOS_EOS:
        words.push_back(word)
    elif is_last:
        _add_action(word, _action(morpheme, ALL_TREES), words)
    else:
        # One is by far the likeliest number, and the margin prunes best if it comes first.
        _add_action(word, _action(morpheme, 1), words)
        _add_action(word, _action(morpheme, 0), words)
        for taken in range(2, MAX_TREES + 1):
            _add_action(word, _action(morpheme, taken), words)
    return 0


cdef inline int _add_action(LatticeWord word, uint32_t action,
                            vector[LatticeWord]* words) except -1 nogil:
    word.symbol = action
    words.push_back(word)
    return 0


cdef int best_tree(Lattice lattice, const vector[uint32_t]& symbols,
                   int32_t* heads) except -1 nogil:
    """Set the head of each of these morphemes, and -1 for the root."""
    cdef vector[LatticeWord] words
    cdef vector[int32_t] roots
    cdef Path path
    cdef LatticeWord word
    cdef int32_t at, taken, _
    cdef int32_t count = symbols.size()
    lattice.begin(count, False)
    for at in range(count):
        word = lattice_word(begin=at, end=at + 1, resume=at + 1, entry=UNKNOWN, tag=0)
        word.symbol = symbols[at]
        words.clear()
        add_actions(word, at == count - 1, &words)
        lattice.extend(words.data(), words.size())
    lattice.finish()
    lattice.best(&path)
    for at in range(count):
        heads[at] = -1
        taken = min(_trees_taken(path.words[at].symbol, roots.size()), <int32_t>roots.size())
        for _ in range(taken):
            heads[roots.back()] = at
            roots.pop_back()
        roots.push_back(at)
    return 0


def best_heads(StructuralModel model not None, vector[uint32_t] symbols, uint32_t beam):
    """`best_tree` for checking the search. A `beam` of 0 prunes nothing."""
    cdef vector[int32_t] heads = vector[int32_t](symbols.size())
    if max(symbols) >= len(model):
        raise IndexError("no such symbol")
    best_tree(Lattice(StructuralScorer(model, beam)), symbols, heads.data())
    return heads

"""The structural model as a scorer of the lattice. A state is a row of partial trees."""

from libc.math cimport log, lround
from libc.stdint cimport uint64_t

from kotowari._lattice.lattice cimport BOUNDARY, IMPOSSIBLE, Path
from kotowari._learn.ngram_table cimport NAT
from kotowari._learn.weights cimport mix
from kotowari._parsers.structural.model cimport KIND, History

cdef uint32_t NO_STATE = 0xFFFFFFFF


cdef class RowScorer(Scorer):
    def __init__(self, StructuralModel model not None, uint32_t beam, int32_t margin=0):
        self.model, self.beam, self.margin = model, beam, margin
        self.states = KeyMap()
        self.outlooks.resize(CACHED_ROWS)

    cdef int reset(self) except -1 nogil:
        cdef int at
        self.rows.assign(<size_t>1, Row(Tree(0, 0, 0), 0, 0))
        self.states.clear()
        for at in range(CACHED_ROWS):
            self.outlooks[at].state = NO_STATE
        return 0

    cdef int make_room(self, size_t steps) except -1 nogil:
        if self.rows.size() + steps > self.rows.capacity():
            self.rows.reserve(2 * (self.rows.size() + steps))
        while 2 * (self.states.used + steps) > self.states.mask:
            self.states._grow()
        return 0

    cdef int32_t step(self, uint32_t state, const Word* word, uint32_t* after) noexcept nogil:
        cdef int32_t size = self.rows[state].size
        cdef int32_t taken = size if word.left == TAKES_ALL else word.left
        after[0] = 0
        if word.entry == BOUNDARY and size != 1:
            return IMPOSSIBLE if size else 0
        if taken > size or size - taken == MAX_TREES:
            return IMPOSSIBLE
        cdef Outlook* outlook = self._outlook(state)
        if word.entry == BOUNDARY:
            return lround(-NAT * log(outlook.chances[ENDS]))
        cdef const Tree* children = outlook.trees + size - taken
        cdef History history
        if not outlook.ready >> taken & 1:
            outlook.ready |= 1 << taken
            history = self.model.view(children, taken, KIND)
            self.model.mix_for(&history, KIND, &outlook.kinds[taken])
        cdef double chance = \
            outlook.chances[taken] * self.model.word_chance(&outlook.kinds[taken], word.symbol)

        cdef Tree tree = self.model.grown(word.symbol, children, taken)
        cdef uint64_t rest = outlook.rests[taken]
        cdef int32_t* known = self.states.at(
            mix(mix(0, rest << 32 | tree.root), <uint64_t>tree.child_words << 32 | tree.child_tags)
        )
        if not known[0]:
            known[0] = self.rows.size()
            self.rows.push_back(Row(tree, rest, size - taken + 1))
        after[0] = known[0]
        return lround(-NAT * log(max(chance, 1e-200)))

    cdef Outlook* _outlook(self, uint32_t state) noexcept nogil:
        cdef Outlook* outlook = &self.outlooks[state % CACHED_ROWS]
        cdef int32_t at, size = self.rows[state].size
        if outlook.state == state:
            return outlook
        outlook.state, outlook.ready, outlook.rests[0] = state, 0, state
        for at in range(size):
            outlook.trees[size - 1 - at] = self.rows[outlook.rests[at]].last
            outlook.rests[at + 1] = self.rows[outlook.rests[at]].rest
        self.model.taken_chances(outlook.trees, size, outlook.chances)
        return outlook


cdef int add_choices(Word word, bint is_last, vector[Word]* words) except -1 nogil:
    """A word is in the lattice once for each number of trees that it may take."""
    cdef int at
    for at in range(1 if is_last or word.entry == BOUNDARY else MAX_TREES + 1):
        # One is by far the likeliest number, and the margin prunes best if it comes first.
        word.left = 0 if word.entry == BOUNDARY else TAKES_ALL if is_last \
            else 1 - at if at < 2 else at
        words.push_back(word)
    return 0


cdef int best_tree(Lattice lattice, const vector[uint32_t]& symbols,
                   int32_t* heads) except -1 nogil:
    cdef vector[Word] words
    cdef vector[int32_t] roots
    cdef Path path
    cdef Word word
    cdef int32_t at, taken, count = symbols.size()
    lattice.begin(count, False)
    for at in range(count):
        words.clear()
        word = Word(at, at + 1, at + 1, at, 0, 0, 0, 0, 0, symbols[at])
        add_choices(word, at == count - 1, &words)
        lattice.extend(words.data(), words.size())
    lattice.finish()
    lattice.best(&path)
    for at in range(count):
        heads[at], taken = -1, min(path.words[at].left, roots.size())
        while taken:
            heads[roots.back()], taken = at, taken - 1
            roots.pop_back()
        roots.push_back(at)
    return 0


def best_heads(StructuralModel model not None, vector[uint32_t] symbols, uint32_t beam):
    cdef vector[int32_t] heads = vector[int32_t](symbols.size())
    if max(symbols) >= len(model):
        raise IndexError("no such symbol")
    best_tree(Lattice(RowScorer(model, beam)), symbols, heads.data())
    return heads

"""Arc-standard parsing with a beam. Every path has 2n - 1 moves and ends in one tree."""

from cpython.exc cimport PyErr_CheckSignals
from libcpp.algorithm cimport partial_sort

from kotowari._learn.classifier cimport MAX_FACTS

# The trees on the stack and their outermost children, the words in the queue, and neighbours.
_WORDS = (
    "s0", "s1", "s2", "q0", "q1", "q2", "s0l", "s0l2", "s0r", "s0r2", "s1l", "s1l2", "s1r", "s1r2",
    "s0-", "s0+", "s1-", "s1+", "s0start", "s0end", "s2l",
)
cdef enum:
    WORDS = 21
# Stored models depend on every fact.
MOVE_FACTS = [f"{word}.{fact}" for word in _WORDS for fact in "wtpe"] + [
    "s0.lefts", "s0.rights", "s0.ltags", "s0.rtags", "s1.lefts", "s1.rights", "s1.ltags",
    "s1.rtags", "distance", "gap", "marks", "rest",
]


cdef class MoveWeights:
    cdef void prefetch(self, const uint64_t* keys, size_t count) noexcept nogil:
        pass

    cdef void add_up(self, const uint64_t* keys, size_t count, float* scores) noexcept nogil:
        """Set the score of each move."""
        pass


cdef inline uint64_t _steps(int32_t distance) noexcept nogil:
    return distance if distance < 5 else 5 if distance < 8 else 6 if distance < 14 else 7


cdef class Beam:
    """It keeps `width` states, and none that trails the best by more than `margin`."""

    def __init__(self, Templates templates not None, MoveWeights weights not None, size_t width,
                 float margin):
        self.templates, self.weights, self.width, self.margin = templates, weights, width, margin

    cdef int begin(self, const Unit* units, int32_t count) except -1 nogil:
        cdef int32_t at
        self.units, self.count, self.first = units, count, 0
        self.states.assign(<size_t>1, State(0, 0, -1, 0, 0, -1, -1, -1, -1, 0, 0, 0, 0, 0, 1, 0, 0))
        self.marks.assign(<size_t>count + 1, 0)
        for at in range(count):
            self.marks[at + 1] = self.marks[at] + units[at].is_symbol
        return 0

    cdef int advance(self, const int32_t* gold_heads, int gold_move) except -1 nogil:
        """One move for every state. Given the gold tree, each error earns a point."""
        cdef size_t at, size = self.states.size(), count = self.templates.count, kept
        cdef float scores[<int>MOVES]
        cdef const State* state
        cdef State made
        cdef int move
        self.keys.resize((size - self.first) * count)
        for at in range(self.first, size):
            self.keys_of(at, &self.keys[(at - self.first) * count])
        self.ranked.clear()
        self.weights.prefetch(self.keys.data(), count)
        for at in range(self.first, size):
            if at + 1 < size:
                self.weights.prefetch(&self.keys[(at + 1 - self.first) * count], count)
            self.weights.add_up(&self.keys[(at - self.first) * count], count, scores)
            state = &self.states[at]
            for move in range(state.next == self.count, <int>MOVES if state.below else 1):
                self.ranked.push_back(pair[float, int32_t](
                    -state.score - scores[move] - _errors(self, state, move, gold_heads, gold_move),
                    (at - self.first) * MOVES + move,
                ))
        kept = min(self.width, self.ranked.size())
        partial_sort(self.ranked.begin(), self.ranked.begin() + kept, self.ranked.end())
        for at in range(kept):
            if self.ranked[at].first > self.ranked[0].first + self.margin:
                break
            move = self.ranked[at].second % MOVES
            made = self.after(self.first + self.ranked[at].second // MOVES, move)
            state = &self.states[made.back]
            made.is_gold = state.is_gold and move == gold_move
            made.loss = state.loss + _errors(self, state, move, gold_heads, gold_move)
            # Outside training the best is kept at 0, so that a long sentence loses no precision.
            made.score = -self.ranked[at].first + (0 if gold_heads else self.ranked[0].first)
            self.states.push_back(made)
        self.first = size
        if size >> 16 != self.states.size() >> 16:
            with gil:
                PyErr_CheckSignals()
        return 0

    cdef State after(self, int32_t at, int move) noexcept nogil:
        cdef const State* top = &self.states[at]
        cdef const State* second = &self.states[top.below]
        cdef State made
        if move == SHIFT:
            made = self.states[0]
            made.below, made.root, made.start = at, top.next, top.next
        elif move == LEFT:
            made = top[0]
            made.below, made.start = second.below, second.start
            made.left, made.second_left = second.root, top.left
            made.lefts = min(made.lefts + 1, 4)
            made.left_tags |= 1U << self.units[second.root].pos % 32
        else:
            made = second[0]
            made.right, made.second_right = top.root, second.right
            made.rights = min(made.rights + 1, 4)
            made.right_tags |= 1U << self.units[top.root].pos % 32
        made.back, made.move, made.next = at, move, top.next + (move == SHIFT)
        return made

    cdef void keys_of(self, int32_t at, uint64_t* keys) noexcept nogil:
        cdef uint64_t facts[MAX_FACTS]
        cdef uint64_t* fact = facts + 1
        cdef const State* s0 = &self.states[at]
        cdef const State* s1 = &self.states[s0.below]
        cdef const State* s2 = &self.states[s1.below]
        cdef const Unit* unit
        cdef int32_t[WORDS] words = [
            s0.root, s1.root, s2.root, s0.next, s0.next + 1, s0.next + 2,
            s0.left, s0.second_left, s0.right, s0.second_right,
            s1.left, s1.second_left, s1.right, s1.second_right,
            s0.root - 1, s0.root + 1, s1.root - 1, s1.root + 1, s0.start, s0.next - 1, s2.left,
        ]
        cdef int k
        for k in range(WORDS):
            unit = self.units + words[k]
            fact[0], fact[1], fact[2], fact[3] = unit.word, unit.tag, unit.pos, unit.ending
            fact += 4
        fact[0], fact[1], fact[2], fact[3] = s0.lefts, s0.rights, s0.left_tags, s0.right_tags
        fact[4], fact[5], fact[6], fact[7] = s1.lefts, s1.rights, s1.left_tags, s1.right_tags
        fact[8] = _steps(s0.root - s1.root) if s0.below else 0
        fact[9] = _steps(s0.next - s0.root)
        fact[10] = min(self.marks[s0.root] - self.marks[s1.root], 3) if s0.below else 0
        fact[11] = min(self.count - s0.next, 3)
        self.templates.keys(facts, keys)

    cdef void heads_of(self, int32_t at, int32_t* heads) noexcept nogil:
        """The tree of a final state."""
        cdef const State* state = &self.states[at]
        heads[state.root] = -1
        while state != self.states.data():
            if state.move != SHIFT:
                heads[state.left if state.move == LEFT else state.right] = state.root
            state = &self.states[state.back]


cdef inline int32_t _errors(Beam beam, const State* state, int move, const int32_t* gold_heads,
                            int gold_move) noexcept nogil:
    if not gold_heads:
        return 0
    if state.is_gold:
        return move != gold_move
    cdef int32_t second = beam.states[state.below].root
    return move == LEFT and gold_heads[second] != state.root \
        or move == RIGHT and gold_heads[state.root] != second

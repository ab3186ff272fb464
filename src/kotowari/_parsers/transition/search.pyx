"""Arc-standard parsing with a beam. Every path has 2n - 1 moves and ends in one tree."""

from cpython.exc cimport PyErr_CheckSignals
from libcpp.algorithm cimport partial_sort

from kotowari._parsers.transition.words cimport (
    NO_WORD, ParserWordAttributes, attributes_of, pos_bit,
)

# Templates read this as an array of uint64_t, from index 1. So the fields are in the order of
# MOVE_ATTRIBUTES.
cdef struct MoveAttributes:
    uint64_t unused
    ParserWordAttributes s0, s1, s2  # the roots on the stack, from the top
    ParserWordAttributes q0, q1, q2  # the queue
    ParserWordAttributes s0l, s0l2, s0r, s0r2, s1l, s1l2, s1r, s1r2  # outermost children
    ParserWordAttributes s0_previous, s0_next, s1_previous, s1_next  # neighbours: "s0-", "s0+"
    ParserWordAttributes s0start, s0end  # the first and last words of the top tree
    ParserWordAttributes s2l
    uint64_t s0_lefts, s0_rights, s0_ltags, s0_rtags
    uint64_t s1_lefts, s1_rights, s1_ltags, s1_rtags
    uint64_t distance  # from s1 to s0
    uint64_t gap  # from s0 to q0
    uint64_t punctuation  # how much lies from s1 to s0: "marks"
    uint64_t rest  # the length of the queue

# The names that templates use. Stored models depend on all of them.
_WORDS = (
    "s0", "s1", "s2", "q0", "q1", "q2", "s0l", "s0l2", "s0r", "s0r2", "s1l", "s1l2", "s1r", "s1r2",
    "s0-", "s0+", "s1-", "s1+", "s0start", "s0end", "s2l",
)
MOVE_ATTRIBUTES = [f"{word}.{name}" for word in _WORDS for name in "wtpe"] + [
    "s0.lefts", "s0.rights", "s0.ltags", "s0.rtags", "s1.lefts", "s1.rights", "s1.ltags",
    "s1.rtags", "distance", "gap", "marks", "rest",
]
assert sizeof(MoveAttributes) == sizeof(uint64_t) * (1 + len(MOVE_ATTRIBUTES))


cdef class MoveWeights:
    """The weights of features: those of a stored model, or those being learned."""

    cdef void prefetch(self, const uint64_t* keys, size_t count) noexcept nogil:
        pass

    cdef void score_moves(self, const uint64_t* keys, size_t count, float* scores) noexcept nogil:
        """Set the score of each move, from the keys of a state's features."""
        pass


cdef inline uint64_t _distance_bucket(int32_t distance) noexcept nogil:
    if distance < 5:
        return distance
    return 5 + (distance >= 8) + (distance >= 14)


cdef class Beam:
    """It keeps `width` states, and none that trails the best by more than `margin`."""

    def __init__(self, Templates templates not None, MoveWeights weights not None, size_t width,
                 float margin):
        self.templates = templates
        self.weights = weights
        self.width = width
        self.margin = margin

    cdef int begin(self, const ParserWord* words, int32_t count) except -1 nogil:
        cdef int32_t at
        cdef ParserState empty = ParserState(
            previous=0, below=0, root=NO_WORD, start=0, next=0,
            left=NO_WORD, second_left=NO_WORD, right=NO_WORD, second_right=NO_WORD,
            left_tags=0, right_tags=0, lefts=0, rights=0, move=SHIFT, is_gold=True, loss=0, score=0,
        )
        self.words = words
        self.count = count
        self.first = 0
        self.states.assign(<size_t>1, empty)
        self.symbols_before.assign(<size_t>count + 1, 0)
        for at in range(count):
            self.symbols_before[at + 1] = self.symbols_before[at] + words[at].is_symbol
        return 0

    cdef int advance(self, const int32_t* gold_heads, int gold_move) except -1 nogil:
        """Make one move from every state in the beam, and keep the best results.

        In training `gold_heads` is not NULL, and each error adds a point to a state's score. So
        the gold state has to lead by as many points as the other has errors.
        """
        cdef size_t at, size = self.states.size()
        cdef const ParserState* state
        cdef ParserState made
        cdef float cost
        cdef int32_t successor
        cdef int move
        self._score_successors(gold_heads, gold_move)
        cdef size_t kept = min(self.width, self.ranked.size())
        partial_sort(self.ranked.begin(), self.ranked.begin() + kept, self.ranked.end())
        cdef float least_cost = self.ranked[0].first
        for at in range(kept):
            cost, successor = self.ranked[at].first, self.ranked[at].second
            if cost > least_cost + self.margin:
                break
            move = successor % MOVES
            made = self.after(self.first + successor // MOVES, move)
            state = &self.states[made.previous]
            made.is_gold = state.is_gold and move == gold_move
            made.loss = state.loss + _errors(self, state, move, gold_heads, gold_move)
            # Outside training the best is kept at 0, so that a long sentence loses no precision.
            made.score = -cost + (0 if gold_heads else least_cost)
            self.states.push_back(made)
        self.first = size
        if size >> 16 != self.states.size() >> 16:
            with gil:
                PyErr_CheckSignals()
        return 0

    cdef int _score_successors(self, const int32_t* gold_heads, int gold_move) except -1 nogil:
        """Fill `ranked` with every legal move of every state in the beam, in no order yet."""
        cdef size_t beam_size = self.states.size() - self.first
        cdef size_t at, key_count = self.templates.count
        cdef float scores[<int>MOVES]
        cdef float cost
        cdef const ParserState* state
        cdef int move, first_move, last_move
        self.keys.resize(beam_size * key_count)
        for at in range(beam_size):
            self.keys_of(self.first + at, &self.keys[at * key_count])
        self.ranked.clear()
        self.weights.prefetch(self.keys.data(), key_count)
        for at in range(beam_size):
            if at + 1 < beam_size:
                self.weights.prefetch(&self.keys[(at + 1) * key_count], key_count)
            self.weights.score_moves(&self.keys[at * key_count], key_count, scores)
            state = &self.states[self.first + at]
            # A shift needs a word in the queue, and an arc needs two trees on the stack.
            first_move = SHIFT if state.next < self.count else LEFT
            last_move = RIGHT if state.below else SHIFT
            for move in range(first_move, last_move + 1):
                cost = -state.score - scores[move]
                cost -= _errors(self, state, move, gold_heads, gold_move)
                self.ranked.push_back(pair[float, int32_t](cost, at * MOVES + move))
        return 0

    cdef ParserState after(self, int32_t at, int move) noexcept nogil:
        """The state that a move leads to. The caller sets its score, loss and `is_gold`."""
        cdef const ParserState* top = &self.states[at]
        cdef const ParserState* second = &self.states[top.below]
        cdef ParserState made
        if move == SHIFT:
            made = self.states[0]
            made.below = at
            made.root = made.start = top.next
        elif move == LEFT:
            made = top[0]
            made.below = second.below
            made.start = second.start
            made.left, made.second_left = second.root, top.left
            made.lefts = min(made.lefts + 1, 4)
            made.left_tags |= pos_bit(self.words + second.root)
        else:
            made = second[0]
            made.right, made.second_right = top.root, second.right
            made.rights = min(made.rights + 1, 4)
            made.right_tags |= pos_bit(self.words + top.root)
        made.previous = at
        made.move = move
        made.next = top.next + (move == SHIFT)
        return made

    cdef void keys_of(self, int32_t at, uint64_t* keys) noexcept nogil:
        """The keys of a state's features, one for each template."""
        cdef MoveAttributes found
        cdef const ParserWord* words = self.words
        cdef const ParserState* s0 = &self.states[at]
        cdef const ParserState* s1 = &self.states[s0.below]
        cdef const ParserState* s2 = &self.states[s1.below]
        found.s0 = attributes_of(words + s0.root)
        found.s1 = attributes_of(words + s1.root)
        found.s2 = attributes_of(words + s2.root)
        found.q0 = attributes_of(words + s0.next)
        found.q1 = attributes_of(words + s0.next + 1)
        found.q2 = attributes_of(words + s0.next + 2)
        found.s0l = attributes_of(words + s0.left)
        found.s0l2 = attributes_of(words + s0.second_left)
        found.s0r = attributes_of(words + s0.right)
        found.s0r2 = attributes_of(words + s0.second_right)
        found.s1l = attributes_of(words + s1.left)
        found.s1l2 = attributes_of(words + s1.second_left)
        found.s1r = attributes_of(words + s1.right)
        found.s1r2 = attributes_of(words + s1.second_right)
        found.s0_previous = attributes_of(words + s0.root - 1)
        found.s0_next = attributes_of(words + s0.root + 1)
        found.s1_previous = attributes_of(words + s1.root - 1)
        found.s1_next = attributes_of(words + s1.root + 1)
        found.s0start = attributes_of(words + s0.start)
        found.s0end = attributes_of(words + s0.next - 1)
        found.s2l = attributes_of(words + s2.left)
        found.s0_lefts, found.s0_rights = s0.lefts, s0.rights
        found.s0_ltags, found.s0_rtags = s0.left_tags, s0.right_tags
        found.s1_lefts, found.s1_rights = s1.lefts, s1.rights
        found.s1_ltags, found.s1_rtags = s1.left_tags, s1.right_tags
        if s0.below:
            found.distance = _distance_bucket(s0.root - s1.root)
            found.punctuation = min(self.symbols_before[s0.root] - self.symbols_before[s1.root], 3)
        else:
            found.distance = found.punctuation = 0
        found.gap = _distance_bucket(s0.next - s0.root)
        found.rest = min(self.count - s0.next, 3)
        self.templates.keys(<uint64_t*>&found, keys)

    cdef void heads_of(self, int32_t at, int32_t* heads) noexcept nogil:
        """The tree of a final state."""
        cdef const ParserState* state = &self.states[at]
        heads[state.root] = NO_WORD
        while state != self.states.data():
            if state.move != SHIFT:
                heads[state.left if state.move == LEFT else state.right] = state.root
            state = &self.states[state.previous]


cdef inline int32_t _errors(Beam beam, const ParserState* state, int move,
                            const int32_t* gold_heads, int gold_move) noexcept nogil:
    """1 if a move leaves the gold path or, once off that path, makes a wrong arc."""
    if not gold_heads:
        return 0
    if state.is_gold:
        return move != gold_move
    cdef int32_t second = beam.states[state.below].root
    return move == LEFT and gold_heads[second] != state.root \
        or move == RIGHT and gold_heads[state.root] != second

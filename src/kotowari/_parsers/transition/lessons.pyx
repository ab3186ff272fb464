"""Learns the weights of moves, by updates at the step where the beam is most wrong."""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport Doc
from kotowari._learn.classifier cimport MAX_FACTS, MAX_TEMPLATES, Templates
from kotowari._learn.classifier_lessons cimport ClassifierLessons
from kotowari._learn.learner cimport Learner, Rows
from kotowari._parsers.parser cimport MARGIN, Parser, Sentence, Unit
from kotowari._parsers.transition.labels cimport Family, find_families, label_facts, set_label
from kotowari._parsers.transition.search cimport LEFT, MOVES, RIGHT, SHIFT, Beam, MoveWeights, State

from kotowari._parsers.transition.search import MOVE_FACTS

cdef struct Tree:
    vector[Unit] units
    vector[int32_t] heads
    vector[uint8_t] moves


@cython.final
cdef class _LearningWeights(MoveWeights):
    cdef Rows rows

    cdef void prefetch(self, const uint64_t* keys, size_t count) noexcept nogil:
        cdef size_t k
        for k in range(count):
            self.rows.offsets.prefetch(keys[k])

    cdef void add_up(self, const uint64_t* keys, size_t count, float* scores) noexcept nogil:
        cdef int32_t offsets[MAX_TEMPLATES]
        cdef const float* weights = self.rows.learner.weights.data()
        cdef float[3] sums = [0, 0, 0]
        cdef size_t k, move, found = 0
        for k in range(count):
            offsets[found] = self.rows.find(keys[k])
            found += offsets[found] >= 0
        for k in range(found):
            for move in range(<size_t>MOVES):
                sums[move] += weights[offsets[k] + move]
        for move in range(<size_t>MOVES):
            scores[move] = sums[move]


cdef vector[uint8_t] _gold_moves(const vector[int32_t]& heads) except *:
    cdef vector[int32_t] stack, missing = vector[int32_t](heads.size())
    cdef vector[uint8_t] moves
    cdef int32_t word, top, second
    for word in range(<int32_t>heads.size()):
        if heads[word] >= 0:
            missing[heads[word]] += 1
    for word in range(<int32_t>heads.size()):
        stack.push_back(word)
        moves.push_back(SHIFT)
        while stack.size() > 1:
            top, second = stack[stack.size() - 1], stack[stack.size() - 2]
            if heads[second] != top and (heads[top] != second or missing[top]):
                break
            moves.push_back(LEFT if heads[second] == top else RIGHT)
            stack.pop_back()
            stack[stack.size() - 1] = top if heads[second] == top else second
            missing[stack.back()] -= 1
    if stack.size() != 1:
        raise ValueError("the tree has crossing arcs")
    return moves


@cython.final
cdef class MoveLessons:
    cdef readonly Learner learner
    cdef readonly Rows rows
    cdef Beam beam, gold
    cdef vector[Tree] trees

    def __init__(self, templates, caution, min_count, width, margin):
        cdef _LearningWeights weights = _LearningWeights()
        self.learner = Learner(caution)
        self.rows = weights.rows = Rows(self.learner, MOVES, min_count)
        self.beam = Beam(Templates(MOVE_FACTS, templates), weights, width, margin)
        self.gold = Beam(self.beam.templates, weights, 1, 0)

    def add(self, Parser reader, Doc doc, heads):
        cdef Tree tree
        cdef Sentence sentence
        reader.read(doc, &tree.units, &sentence)
        tree.heads = heads
        tree.moves = _gold_moves(tree.heads)
        self.trees.push_back(tree)

    def teach(self, const int64_t[::1] trees):
        cdef Py_ssize_t i
        with nogil:
            for i in range(trees.shape[0]):
                self._teach(&self.trees[trees[i]])

    cdef int _teach(self, const Tree* tree) except -1 nogil:
        cdef uint64_t keys[MAX_TEMPLATES]
        cdef float scores[<int>MOVES]
        cdef float worst = -INFINITY
        cdef size_t step, worst_step = 0, worst_state = 0
        cdef State right
        cdef const State* best
        self.beam.begin(&tree.units[MARGIN], tree.heads.size())
        self.gold.begin(&tree.units[MARGIN], tree.heads.size())
        for step in range(tree.moves.size()):
            self.gold.keys_of(step, keys)
            self.gold.weights.add_up(keys, self.gold.templates.count, scores)
            right = self.gold.after(step, tree.moves[step])
            right.score = self.gold.states[step].score + scores[tree.moves[step]]
            self.gold.states.push_back(right)
            self.beam.advance(tree.heads.data(), tree.moves[step])
            best = &self.beam.states[self.beam.first]
            if not best.is_gold and best.score - right.score >= worst:
                worst, worst_step, worst_state = best.score - right.score, step + 1, self.beam.first
        best = &self.beam.states[worst_state]
        while not self.beam.states[worst_state].is_gold:
            self._gather(self.gold, worst_step, 1)
            self._gather(self.beam, worst_state, -1)
            worst_step, worst_state = worst_step - 1, self.beam.states[worst_state].back
        self.learner.update(best.loss)
        return 0

    cdef int _gather(self, Beam beam, size_t state, float sign) except -1 nogil:
        """The features of the move that led to a state."""
        cdef uint64_t keys[MAX_TEMPLATES]
        cdef uint32_t feature
        cdef int32_t offset
        cdef size_t k
        beam.keys_of(beam.states[state].back, keys)
        for k in range(beam.templates.count):
            offset = self.rows.meet(keys[k])
            if offset >= 0:
                feature = offset + beam.states[state].move
                self.learner.add(&feature, 1, sign)
        return 0


def add_label_lessons(ClassifierLessons lessons, Parser reader, Doc doc,
                      vector[int32_t] heads, labels):
    cdef uint64_t facts[MAX_FACTS]
    cdef vector[Unit] units
    cdef vector[Family] families
    cdef Sentence sentence
    cdef int32_t word
    reader.read(doc, &units, &sentence)
    find_families(sentence.units, heads.data(), sentence.count, &families)
    for word in range(sentence.count):
        if heads[word] >= 0:
            label_facts(sentence.units, &families[1], word, facts)
            lessons.add(facts, labels[word])
            set_label(&families[1], word, labels[word])


def tree_score(Parser reader, Doc doc, heads, templates, weight_of):
    """The sum of `weight_of(key)[move]` over a tree's features, for checking the search."""
    cdef MoveLessons lessons = MoveLessons(templates, 1, 1, 1, 0)
    cdef uint64_t keys[MAX_TEMPLATES]
    lessons.add(reader, doc, heads)
    lessons.gold.begin(&lessons.trees[0].units[MARGIN], len(heads))
    total = 0
    for step, move in enumerate(lessons.trees[0].moves):
        lessons.gold.keys_of(step, keys)
        total += sum([weight_of(keys[k])[move] for k in range(len(templates))])
        lessons.gold.states.push_back(lessons.gold.after(step, move))
    return total

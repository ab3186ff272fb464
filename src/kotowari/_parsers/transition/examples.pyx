"""Learns the weights of moves, by max-violation updates, and gathers examples of labels."""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport Doc
from kotowari._learn.classifier cimport MAX_TEMPLATES, Templates
from kotowari._learn.classifier_examples cimport ClassifierExamples
from kotowari._learn.learner cimport FeatureIndex, Learner
from kotowari._parsers.parser cimport PADDING, Parser, ParserSentence, ParserWord
from kotowari._parsers.transition.labels cimport (
    Family, LabelAttributes, find_families, label_attributes, set_label,
)
from kotowari._parsers.transition.search cimport (
    LEFT, MOVES, RIGHT, SHIFT, Beam, MoveWeights, ParserState,
)

from kotowari._parsers.transition.search import MOVE_ATTRIBUTES

cdef struct GoldTree:
    vector[ParserWord] words
    vector[int32_t] heads
    vector[uint8_t] moves


@cython.final
cdef class _LearningWeights(MoveWeights):
    cdef FeatureIndex features

    cdef void prefetch(self, const uint64_t* keys, size_t count) noexcept nogil:
        cdef size_t k
        for k in range(count):
            self.features.offsets.prefetch(keys[k])

    cdef void score_moves(self, const uint64_t* keys, size_t count, float* scores) noexcept nogil:
        cdef int32_t offsets[MAX_TEMPLATES]
        cdef const float* weights = self.features.learner.weights.data()
        cdef float[3] sums = [0, 0, 0]
        cdef size_t k, move, found = 0
        for k in range(count):
            offsets[found] = self.features.find(keys[k])
            found += offsets[found] >= 0
        for k in range(found):
            for move in range(<size_t>MOVES):
                sums[move] += weights[offsets[k] + move]
        for move in range(<size_t>MOVES):
            scores[move] = sums[move]


cdef vector[uint8_t] _gold_moves(const vector[int32_t]& heads) except *:
    """The static oracle: each arc is made as soon as its dependent has all its own children."""
    cdef vector[int32_t] stack
    cdef vector[int32_t] missing = vector[int32_t](heads.size())  # children not attached yet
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
cdef class MoveTrainer:
    cdef readonly Learner learner
    cdef readonly FeatureIndex features
    cdef Beam beam
    cdef Beam gold  # only the gold path: its state i is the one after i moves
    cdef vector[GoldTree] trees

    def __init__(self, templates, regularisation, min_count, width, margin):
        cdef _LearningWeights weights = _LearningWeights()
        self.learner = Learner(regularisation)
        self.features = FeatureIndex(self.learner, MOVES, min_count)
        weights.features = self.features
        self.beam = Beam(Templates(MOVE_ATTRIBUTES, templates), weights, width, margin)
        self.gold = Beam(self.beam.templates, weights, width=1, margin=0)

    def add(self, Parser reader, Doc doc, heads):
        """Add a tree whose arcs do not cross."""
        cdef GoldTree tree
        cdef ParserSentence sentence
        reader.read_doc(doc, &tree.words, &sentence)
        tree.heads = heads
        tree.moves = _gold_moves(tree.heads)
        self.trees.push_back(tree)

    def train(self, const int64_t[::1] trees):
        """Learn from the added trees that have these indices, in this order."""
        cdef Py_ssize_t i
        with nogil:
            for i in range(trees.shape[0]):
                self._train_on(&self.trees[trees[i]])

    cdef int _train_on(self, const GoldTree* tree) except -1 nogil:
        """Parse a sentence, and update at the step where a wrong state leads the gold by most."""
        cdef float violation, max_violation = -INFINITY
        cdef size_t step
        cdef size_t gold_state = 0, wrong_state = 0  # at that step
        cdef const ParserState* best
        self.beam.begin(&tree.words[PADDING], tree.heads.size())
        self.gold.begin(&tree.words[PADDING], tree.heads.size())
        for step in range(tree.moves.size()):
            self._follow_gold(step, tree.moves[step])
            self.beam.advance(tree.heads.data(), tree.moves[step])
            best = &self.beam.states[self.beam.first]
            violation = best.score - self.gold.states[step + 1].score
            if not best.is_gold and violation >= max_violation:
                max_violation = violation
                gold_state, wrong_state = step + 1, self.beam.first
        cdef int32_t loss = self.beam.states[wrong_state].loss
        # The moves before the two paths part would cancel out.
        while not self.beam.states[wrong_state].is_gold:
            self._add_features(self.gold, gold_state, 1)
            self._add_features(self.beam, wrong_state, -1)
            gold_state -= 1
            wrong_state = self.beam.states[wrong_state].previous
        self.learner.update(loss)
        return 0

    cdef int _follow_gold(self, size_t step, int move) except -1 nogil:
        cdef uint64_t keys[MAX_TEMPLATES]
        cdef float scores[<int>MOVES]
        self.gold.keys_of(step, keys)
        self.gold.weights.score_moves(keys, self.gold.templates.count, scores)
        cdef ParserState state = self.gold.after(step, move)
        state.score = self.gold.states[step].score + scores[move]
        self.gold.states.push_back(state)
        return 0

    cdef int _add_features(self, Beam beam, size_t state, float sign) except -1 nogil:
        """Add to the next update the features of the move that led to a state."""
        cdef uint64_t keys[MAX_TEMPLATES]
        cdef uint32_t feature
        cdef int32_t offset
        cdef size_t k
        beam.keys_of(beam.states[state].previous, keys)
        for k in range(beam.templates.count):
            offset = self.features.meet(keys[k])
            if offset >= 0:
                feature = offset + beam.states[state].move
                self.learner.add(&feature, 1, sign)
        return 0


def add_label_examples(ClassifierExamples examples, Parser reader, Doc doc,
                       vector[int32_t] heads, labels):
    cdef LabelAttributes attributes
    cdef vector[ParserWord] words
    cdef vector[Family] families
    cdef ParserSentence sentence
    cdef int32_t word
    reader.read_doc(doc, &words, &sentence)
    find_families(sentence.words, heads.data(), sentence.count, &families)
    for word in range(sentence.count):
        if heads[word] >= 0:
            label_attributes(sentence.words, &families[1], word, &attributes)
            examples.add(<uint64_t*>&attributes, labels[word])
            set_label(&families[1], word, labels[word])


def tree_score(Parser reader, Doc doc, heads, templates, weight_of):
    """The sum of `weight_of(key)[move]` over a tree's features, for checking the search."""
    cdef MoveTrainer trainer = MoveTrainer(
        templates, regularisation=1, min_count=1, width=1, margin=0
    )
    cdef uint64_t keys[MAX_TEMPLATES]
    trainer.add(reader, doc, heads)
    trainer.gold.begin(&trainer.trees[0].words[PADDING], len(heads))
    total = 0
    for step, move in enumerate(trainer.trees[0].moves):
        trainer.gold.keys_of(step, keys)
        total += sum([weight_of(keys[k])[move] for k in range(len(templates))])
        trainer.gold.states.push_back(trainer.gold.after(step, move))
    return total

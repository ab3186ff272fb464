"""Learns word costs and connection costs together, from whole paths through lattices.

Each example's lattice is built once, with the features of its words. An update moves away from the
best path of a loss-augmented search, and toward the oracle path, which has the least loss. Both
are paths of the same lattice: no gold word is forced in, so no feature can give it away.
"""

from libc.math cimport lround

from kotowari._doc.doc cimport UNKNOWN
from kotowari._lattice.lattice cimport BOS_EOS

cdef enum:
    COST_UNIT = 1024  # a score of 1, as a lattice cost
    ORACLE_WEIGHT = 1 << 18  # makes the least loss outweigh any score


cdef class _ConnectionScorer(Scorer):
    """Sums each connection cost from the weights of the moment. A state is a right id."""

    cdef int32_t step(self, uint32_t state, const LatticeWord* word,
                      uint32_t* after) noexcept nogil:
        cdef float total = 0
        cdef Py_ssize_t k
        for k in range(self.as_left.shape[1]):
            total += self.learner.weights[self.as_left[state, k] + self.as_right[word.left_id, k]]
        after[0] = word.right_id
        return <int32_t>(-total * COST_UNIT)

    cdef int add_features(self, uint16_t left, uint16_t right, float sign) except -1 nogil:
        cdef uint32_t feature
        cdef Py_ssize_t k
        for k in range(self.as_left.shape[1]):
            feature = self.as_left[left, k] + self.as_right[right, k]
            self.learner.add(&feature, 1, sign)
        return 0


cdef class PathLearner:
    def __init__(self, Learner learner not None, connections):
        self.learner = learner
        self.entry_connection_ids = connections.entry_ids
        self.unknown_connection_ids = connections.unknown_ids
        self.connections = _ConnectionScorer()
        self.connections.learner = learner
        self.connections.as_left = connections.as_left
        self.connections.as_right = connections.as_right
        self.lattice = Lattice(self.connections)
        self.feature_offsets.push_back(0)

    def __len__(self):
        return self.examples.size()

    cdef int end_word(self, LatticeWord word, GoldMatch match) except -1:
        if word.entry != BOS_EOS:
            word.left_id = word.right_id = self.unknown_connection_ids[word.tag] \
                if word.entry == UNKNOWN else self.entry_connection_ids[word.entry]
            word.entry = self.words.size()
        self.words.push_back(word)
        self.gold_matches.push_back(match)
        self.feature_offsets.push_back(self.features.size())
        return 0

    cdef int end_example(self, int32_t length, int32_t fold) except -1:
        cdef size_t first = 0 if self.examples.empty() else self.examples.back().stop_word
        self.examples.push_back(
            StoredLattice(first_word=first, stop_word=self.words.size(), length=length, fold=fold)
        )
        return 0

    def train(self, const int64_t[::1] examples):
        """One pass over the examples with these numbers."""
        cdef vector[LatticeWord] scratch
        cdef Path predicted, oracle
        cdef int64_t loss
        cdef Py_ssize_t i
        cdef StoredLattice example
        with nogil:
            for i in range(examples.shape[0]):
                example = self.examples[examples[i]]
                self._set_word_costs(example)
                loss = self._decode(example, -COST_UNIT // LOSS_UNIT, &scratch, &predicted)
                if loss:
                    loss -= self._decode(example, ORACLE_WEIGHT, &scratch, &oracle)
                if loss > 0:
                    self._add_features(&oracle, 1)
                    self._add_features(&predicted, -1)
                self.learner.update(<float>loss / <int>LOSS_UNIT)

    def folds(self):
        return [example.fold for example in self.examples]

    def forget(self):
        self.learner.forget()

    def predict(self, const int64_t[::1] examples, uint16_t[::1] tags):
        """Set the tags of the corpus's words that are on the best paths. It ends the learning."""
        cdef const float[::1] averaged = self.learner.averaged()
        cdef vector[LatticeWord] scratch
        cdef Path best
        cdef LatticeWord word
        cdef int32_t gold_word
        self.learner.weights.assign(&averaged[0], &averaged[0] + len(averaged))
        for number in examples:
            self._set_word_costs(self.examples[number])
            self._decode(self.examples[number], 0, &scratch, &best)
            for word in best.words:
                gold_word = self.gold_matches[word.entry].gold_word
                if gold_word != NO_GOLD_WORD:
                    tags[gold_word] = word.tag

    cdef void _set_word_costs(self, StoredLattice example) noexcept nogil:
        cdef size_t at
        for at in range(example.first_word, example.stop_word):
            self.words[at].cost = lround(-COST_UNIT * self.learner.score(
                &self.features[self.feature_offsets[at]],
                self.feature_offsets[at + 1] - self.feature_offsets[at],
            ))

    cdef int64_t _decode(self, StoredLattice example, int32_t cost_per_loss,
                         vector[LatticeWord]* scratch, Path* path) except -1 nogil:
        """Find the best path when losses are added to the word costs, and return its loss."""
        cdef size_t at
        cdef int64_t loss = 0
        cdef LatticeWord word
        self.lattice.begin(example.length, False)
        scratch.clear()
        for at in range(example.first_word, example.stop_word):
            word = self.words[at]
            word.cost += cost_per_loss * self.gold_matches[at].loss
            scratch.push_back(word)
            if at + 1 == example.stop_word or self.words[at + 1].begin != word.begin:
                self.lattice.extend(scratch.data(), scratch.size())
                scratch.clear()
        self.lattice.finish()
        self.lattice.best(path)
        for at in range(path.words.size()):
            loss += self.gold_matches[path.words[at].entry].loss
        return loss

    cdef int _add_features(self, const Path* path, float sign) except -1 nogil:
        cdef uint16_t right_id = 0
        cdef size_t i, at
        for i in range(path.words.size()):
            at = path.words[i].entry
            self.learner.add(&self.features[self.feature_offsets[at]],
                             self.feature_offsets[at + 1] - self.feature_offsets[at], sign)
            self.connections.add_features(right_id, path.words[i].left_id, sign)
            right_id = path.words[i].right_id
        return self.connections.add_features(right_id, 0, sign)

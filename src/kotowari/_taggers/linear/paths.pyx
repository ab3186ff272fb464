"""Learns the weights of the lattice.

Each example's lattice is built once, with the features of its words. The learner then moves
from the best-scoring path, with errors made attractive, toward the path with the fewest errors.
Both are paths of the same lattice: no gold word is forced in, so no feature can give it away.
"""

from libc.math cimport lround

from kotowari._doc.doc cimport UNKNOWN
from kotowari._lattice.lattice cimport BOUNDARY

cdef enum:
    COST_UNIT = 1024  # a score of 1, as a lattice cost
    ORACLE_WEIGHT = 1 << 18  # makes the least loss outweigh any score


cdef class _PairScorer(Scorer):
    cdef int32_t step(self, uint32_t state, const Word* word, uint32_t* after) noexcept nogil:
        cdef float total = 0
        cdef Py_ssize_t k
        for k in range(self.as_left.shape[1]):
            total += self.learner.weights[self.as_left[state, k] + self.as_right[word.left, k]]
        after[0] = word.right
        return <int32_t>(-total * COST_UNIT)

    cdef int add(self, uint16_t left, uint16_t right, float sign) except -1 nogil:
        cdef uint32_t feature
        cdef Py_ssize_t k
        for k in range(self.as_left.shape[1]):
            feature = self.as_left[left, k] + self.as_right[right, k]
            self.learner.add(&feature, 1, sign)
        return 0


cdef class PathLearner:
    def __init__(self, Learner learner not None, pairs):
        self.learner = learner
        self.entry_contexts, self.unknown_contexts = pairs.entry_contexts, pairs.unknown_contexts
        self.pairs = _PairScorer()
        self.pairs.learner = learner
        self.pairs.as_left, self.pairs.as_right = pairs.as_left, pairs.as_right
        self.lattice = Lattice(self.pairs)
        self.feature_offsets.push_back(0)

    def __len__(self):
        return self.lessons.size()

    cdef int end_word(self, Word word, int32_t loss) except -1:
        if word.entry != BOUNDARY:
            word.left = word.right = self.unknown_contexts[word.tag] \
                if word.entry == UNKNOWN else self.entry_contexts[word.entry]
            word.entry = self.words.size()
        self.words.push_back(word)
        self.feature_offsets.push_back(self.features.size())
        self.losses.push_back(loss)
        return 0

    cdef int end_lesson(self, int32_t length, int32_t fold) except -1:
        cdef size_t first = 0 if self.lessons.empty() else self.lessons.back().stop_word
        self.lessons.push_back(Lesson(first, self.words.size(), length, fold))
        return 0

    def teach(self, const int64_t[::1] lessons):
        """One pass over `lessons`. Returns the loss of the paths that it moved away from."""
        cdef vector[Word] priced
        cdef Path tempting, right
        cdef int64_t loss, total = 0
        cdef Py_ssize_t i
        cdef Lesson lesson
        with nogil:
            for i in range(lessons.shape[0]):
                lesson = self.lessons[lessons[i]]
                self._price(lesson)
                loss = self._decode(lesson, -COST_UNIT // LOSS_UNIT, &priced, &tempting)
                if loss:
                    loss -= self._decode(lesson, ORACLE_WEIGHT, &priced, &right)
                if loss > 0:
                    self._gather(&right, 1)
                    self._gather(&tempting, -1)
                self.learner.update(<float>loss / <int>LOSS_UNIT)
                total += loss
        return <double>total / <int>LOSS_UNIT

    def folds(self):
        return [lesson.fold for lesson in self.lessons]

    def forget(self):
        self.learner.forget()

    def predict(self, const int64_t[::1] lessons, uint16_t[::1] tags):
        """Set the tags of the corpus's words that are on the best paths. It ends the learning."""
        cdef const float[::1] averaged = self.learner.averaged()
        cdef vector[Word] priced
        cdef Path best
        cdef Word word
        self.learner.weights.assign(&averaged[0], &averaged[0] + len(averaged))
        for lesson in lessons:
            self._price(self.lessons[lesson])
            self._decode(self.lessons[lesson], 0, &priced, &best)
            for word in best.words:
                if word.symbol:
                    tags[word.symbol - 1] = word.tag

    cdef void _price(self, Lesson lesson) noexcept nogil:
        cdef size_t at
        for at in range(lesson.first_word, lesson.stop_word):
            self.words[at].cost = lround(-COST_UNIT * self.learner.score(
                &self.features[self.feature_offsets[at]],
                self.feature_offsets[at + 1] - self.feature_offsets[at],
            ))

    cdef int64_t _decode(self, Lesson lesson, int32_t cost_per_loss, vector[Word]* priced,
                         Path* path) except -1 nogil:
        """Find the best path when losses have a price, and return its loss."""
        cdef size_t at
        cdef int64_t loss = 0
        cdef Word word
        self.lattice.begin(lesson.length, False)
        priced.clear()
        for at in range(lesson.first_word, lesson.stop_word):
            word = self.words[at]
            word.cost += cost_per_loss * self.losses[at]
            priced.push_back(word)
            if at + 1 == lesson.stop_word or self.words[at + 1].begin != self.words[at].begin:
                self.lattice.extend(priced.data(), priced.size())
                priced.clear()
        self.lattice.finish()
        self.lattice.best(path)
        for at in range(path.words.size()):
            loss += self.losses[path.words[at].entry]
        return loss

    cdef int _gather(self, const Path* path, float sign) except -1 nogil:
        cdef uint16_t context = 0
        cdef size_t i, at
        for i in range(path.words.size()):
            at = path.words[i].entry
            self.learner.add(&self.features[self.feature_offsets[at]],
                             self.feature_offsets[at + 1] - self.feature_offsets[at], sign)
            self.pairs.add(context, path.words[i].left, sign)
            context = path.words[i].right
        return self.pairs.add(context, 0, sign)

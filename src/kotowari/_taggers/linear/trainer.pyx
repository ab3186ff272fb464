"""Learns the weights of the lattice.

Each example's lattice is built once, with the features of its words. The learner then moves
from the best-scoring path, with errors made attractive, toward the path with the fewest errors.
Both are paths of the same lattice: no gold word is forced in, so no feature can give it away.
"""

cimport cython
from libc.math cimport lround
from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport UNKNOWN
from kotowari._lattice.candidates cimport Proposals, Proposer
from kotowari._lattice.lattice cimport BOUNDARY, Lattice, Path, Scorer, Word
from kotowari._learn.learner cimport Learner, Rows
from kotowari._taggers.linear.features cimport (
    EDGE_BUCKETS, SIDE_KEYS, UNKNOWN_KEYS, after_keys, before_keys, edge_bucket,
    settle_edges, unknown_keys,
)
from kotowari._text.folding cimport Folded, Letter, source_of

import numpy as np

from kotowari._taggers.linear.word_features import HIDDEN

BUCKETS = EDGE_BUCKETS

cdef enum:
    COST_UNIT = 1024  # a score of 1, as a lattice cost
    # Losses, in eighths of a wrongly cut word.
    LOSS_UNIT = 8
    GROUP_LOSS = 6
    FORM_LOSS = 4
    ORACLE_WEIGHT = 1 << 18  # makes the least loss outweigh any score
    MAX_LOSS = 1000

cdef struct Lesson:
    size_t first_word
    size_t stop_word
    int32_t length

cdef struct GoldWord:
    uint32_t start_char
    uint32_t end_char
    uint16_t tag


@cython.final
cdef class _PairScorer(Scorer):
    cdef Learner learner
    cdef const uint32_t[:, ::1] as_left, as_right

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


@cython.final
cdef class LatticeTrainer:
    cdef Learner learner
    cdef Proposer proposer
    cdef _PairScorer pairs
    cdef Lattice lattice
    cdef Rows sides, unknowns
    cdef readonly uint32_t first_edge_feature, stretch_feature
    cdef uint32_t first_standing, standing_count
    cdef int32_t join_below, cut_above, doubt_limit
    cdef const uint32_t[:, ::1] fixed
    cdef const uint8_t[:, ::1] standings, hidden
    cdef const uint16_t[::1] kinds, entry_contexts, unknown_contexts, groups, unknown_lanes

    cdef vector[Lesson] lessons
    # For the words of all lessons. A stored word's `entry` is its index in these.
    cdef vector[Word] words
    cdef vector[int32_t] losses
    cdef vector[size_t] feature_offsets
    cdef vector[uint32_t] features

    def __init__(self, Learner learner, Proposer proposer, edges, words, pairs, groups,
                 unknown_lanes, Rows sides, Rows unknowns):
        self.learner, self.proposer = learner, proposer
        self.sides, self.unknowns = sides, unknowns
        self.groups, self.unknown_lanes = groups, unknown_lanes
        self.join_below, self.cut_above = edges.join_below, edges.cut_above
        self.doubt_limit = edges.doubt_limit
        self.fixed, self.kinds, self.standings = words.fixed, words.kinds, words.standings
        self.hidden = (words.standings == HIDDEN).view(np.uint8)
        self.first_standing, self.standing_count = words.first_standing, words.standing_count
        self.entry_contexts, self.unknown_contexts = pairs.entry_contexts, pairs.unknown_contexts
        self.pairs = _PairScorer()
        self.pairs.learner = learner
        self.pairs.as_left, self.pairs.as_right = pairs.as_left, pairs.as_right
        self.lattice = Lattice(self.pairs)
        self.first_edge_feature = learner.allocate(EDGE_BUCKETS)
        self.stretch_feature = learner.allocate(1)
        self.feature_offsets.push_back(0)

    def add(self, example, const int32_t[::1] edge_scores):
        cdef Folded text = Folded()
        cdef Proposals found
        cdef vector[uint8_t] reached
        cdef vector[GoldWord] gold
        cdef size_t i, first = self.words.size()
        cdef int32_t at, fold = example.fold
        cdef Word word
        for start, end, tag in example.words:
            gold.push_back(GoldWord(start, end, tag))
        text.read(source_of(example.text))
        settle_edges(text.letters, text.length, &edge_scores[0], self.join_below, self.cut_above)
        found.hidden = &self.hidden[fold, 0]
        found.edge_scores, found.doubt_limit = &edge_scores[0], self.doubt_limit
        reached.resize(text.length + 1)
        reached[0] = True
        for at in range(text.length):
            if not reached[at]:
                continue
            self.proposer.propose(text.letters, at, &found)
            for i in range(found.words.size()):
                word = found.words[i]
                reached[word.resume] = True
                if word.entry != BOUNDARY:
                    self._describe(text.letters, &edge_scores[0], found.words.data(), i, fold)
                    word.left = word.right = self.unknown_contexts[word.tag] \
                        if word.entry == UNKNOWN else self.entry_contexts[word.entry]
                    word.entry = self.words.size()
                self.words.push_back(word)
                self.feature_offsets.push_back(self.features.size())
                self.losses.push_back(self._loss(text.letters, &word, gold))
        self.lessons.push_back(Lesson(first, self.words.size(), text.length))

    cdef int _describe(self, const Letter* letters, const int32_t* scores, const Word* words,
                       size_t index, int32_t fold) except -1:
        cdef const Word* word = words + index
        cdef uint64_t keys[UNKNOWN_KEYS]
        cdef uint32_t group = self.groups[word.tag], standing
        cdef int32_t k
        self.features.push_back(self.first_edge_feature + edge_bucket(scores[word.end]))
        before_keys(letters + word.begin, keys)
        after_keys(letters + word.end, keys + <int>SIDE_KEYS)
        for k in range(2 * SIDE_KEYS):
            self.sides.append(&self.features, keys[k], group)
        if word.entry == UNKNOWN:
            unknown_keys(letters, scores, word, words, &self.kinds[0], keys)
            for k in range(UNKNOWN_KEYS):
                self.unknowns.append(&self.features, keys[k], self.unknown_lanes[word.tag])
            return 0
        for k in range(self.fixed.shape[1]):
            self.features.push_back(self.fixed[word.entry, k])
        standing = self.first_standing + self.standings[fold, word.entry]
        self.features.push_back(standing)
        self.features.push_back(standing + self.standing_count * (group + 1))
        if word.flags:
            self.features.push_back(self.stretch_feature)
        return 0

    cdef int32_t _loss(self, const Letter* letters, const Word* word,
                       const vector[GoldWord]& gold) noexcept:
        """A wrongly cut word loses half for itself and half for each gold word that it touches."""
        cdef uint32_t start = letters[word.begin].start_char, end = letters[word.end].start_char
        cdef size_t at = 0, stop = gold.size(), middle
        cdef int32_t loss = LOSS_UNIT // 2
        while at < stop:
            middle = (at + stop) // 2
            if gold[middle].end_char <= start:
                at = middle + 1
            else:
                stop = middle
        if at < gold.size() and gold[at].start_char == start and gold[at].end_char == end:
            if gold[at].tag == word.tag:
                return 0
            return FORM_LOSS if self.groups[gold[at].tag] == self.groups[word.tag] else GROUP_LOSS
        while at < gold.size() and gold[at].start_char < end:
            loss += LOSS_UNIT // 2
            at += 1
        return min(loss, MAX_LOSS)

    def teach(self, const int64_t[::1] lessons):
        """One pass over `lessons`. Returns the loss of the paths that it moved away from."""
        cdef vector[Word] priced
        cdef Path tempting, right
        cdef int64_t loss, total = 0
        cdef size_t at
        cdef Py_ssize_t i
        cdef Lesson lesson
        with nogil:
            for i in range(lessons.shape[0]):
                lesson = self.lessons[lessons[i]]
                for at in range(lesson.first_word, lesson.stop_word):
                    self.words[at].cost = lround(-COST_UNIT * self.learner.score(
                        &self.features[self.feature_offsets[at]],
                        self.feature_offsets[at + 1] - self.feature_offsets[at],
                    ))
                loss = self._decode(lesson, -COST_UNIT // LOSS_UNIT, &priced, &tempting)
                if loss:
                    loss -= self._decode(lesson, ORACLE_WEIGHT, &priced, &right)
                if loss > 0:
                    self._gather(&right, 1)
                    self._gather(&tempting, -1)
                self.learner.update(<float>loss / <int>LOSS_UNIT)
                total += loss
        return <double>total / <int>LOSS_UNIT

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

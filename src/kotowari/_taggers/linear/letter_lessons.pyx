"""Gives a PathLearner the lattices of raw sentences, with the features of their words."""

cimport cython
from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport UNKNOWN
from kotowari._lattice.candidates cimport Proposals, Proposer
from kotowari._lattice.lattice cimport BOUNDARY, Word
from kotowari._learn.learner cimport Rows
from kotowari._taggers.linear.features cimport (
    EDGE_BUCKETS, SIDE_KEYS, UNKNOWN_KEYS, after_keys, before_keys, edge_bucket,
    settle_edges, unknown_keys,
)
from kotowari._taggers.linear.paths cimport FORM_LOSS, GROUP_LOSS, LOSS_UNIT, MAX_LOSS, PathLearner
from kotowari._text.folding cimport Folded, Letter, source_of

import numpy as np

from kotowari._taggers.linear.entry_features import HIDDEN

BUCKETS = EDGE_BUCKETS

cdef struct GoldWord:
    uint32_t start_char
    uint32_t end_char
    uint16_t tag


@cython.final
cdef class LetterLessons:
    cdef PathLearner paths
    cdef Proposer proposer
    cdef Rows sides, unknowns
    cdef readonly uint32_t first_edge_feature, stretch_feature
    cdef uint32_t first_standing, standing_count
    cdef int32_t join_below, cut_above, doubt_limit
    cdef const uint32_t[:, ::1] fixed
    cdef const uint8_t[:, ::1] standings, hidden
    cdef const uint16_t[::1] kinds, groups, unknown_lanes

    def __init__(self, PathLearner paths, Proposer proposer, edges, words, groups,
                 unknown_lanes, Rows sides, Rows unknowns):
        self.paths, self.proposer = paths, proposer
        self.sides, self.unknowns = sides, unknowns
        self.groups, self.unknown_lanes = groups, unknown_lanes
        self.join_below, self.cut_above = edges.settings["join_below"], edges.settings["cut_above"]
        self.doubt_limit = edges.settings["doubt_limit"]
        self.fixed, self.kinds, self.standings = words.fixed, words.kinds, words.standings
        self.hidden = (words.standings == HIDDEN).view(np.uint8)
        self.first_standing, self.standing_count = words.first_standing, words.standing_count
        self.first_edge_feature = paths.learner.allocate(EDGE_BUCKETS)
        self.stretch_feature = paths.learner.allocate(1)

    def add(self, example, const int32_t[::1] edge_scores):
        cdef Folded text = Folded()
        cdef Proposals found
        cdef vector[uint8_t] reached
        cdef vector[GoldWord] gold
        cdef size_t i
        cdef int32_t at, loss, fold = example.fold, first_word = example.first_word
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
                loss = self._compare(text.letters, &word, gold, first_word)
                self.paths.end_word(word, loss)
        self.paths.end_lesson(text.length, fold)

    cdef int _describe(self, const Letter* letters, const int32_t* scores, const Word* words,
                       size_t index, int32_t fold) except -1:
        cdef const Word* word = words + index
        cdef vector[uint32_t]* features = &self.paths.features
        cdef uint64_t keys[UNKNOWN_KEYS]
        cdef uint32_t group = self.groups[word.tag], standing
        cdef int32_t k
        features.push_back(self.first_edge_feature + edge_bucket(scores[word.end]))
        before_keys(letters + word.begin, keys)
        after_keys(letters + word.end, keys + <int>SIDE_KEYS)
        for k in range(2 * SIDE_KEYS):
            self.sides.append(features, keys[k], group)
        if word.entry == UNKNOWN:
            unknown_keys(letters, scores, word, words, &self.kinds[0], keys)
            for k in range(UNKNOWN_KEYS):
                self.unknowns.append(features, keys[k], self.unknown_lanes[word.tag])
            return 0
        for k in range(self.fixed.shape[1]):
            features.push_back(self.fixed[word.entry, k])
        standing = self.first_standing + self.standings[fold, word.entry]
        features.push_back(standing)
        features.push_back(standing + self.standing_count * (group + 1))
        if word.flags:
            features.push_back(self.stretch_feature)
        return 0

    cdef int32_t _compare(self, const Letter* letters, Word* word, const vector[GoldWord]& gold,
                          int32_t first_word) noexcept:
        """Number a rightly cut word, and return the loss.

        A wrongly cut word loses half for itself and half for each gold word that it touches.
        """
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
            word.symbol = first_word + at + 1
            if gold[at].tag == word.tag:
                return 0
            return FORM_LOSS if self.groups[gold[at].tag] == self.groups[word.tag] else GROUP_LOSS
        while at < gold.size() and gold[at].start_char < end:
            loss += LOSS_UNIT // 2
            at += 1
        return min(loss, MAX_LOSS)

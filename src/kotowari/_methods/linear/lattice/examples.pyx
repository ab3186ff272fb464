"""Gives a PathLearner the lattices of unsplit sentences, with the features of their words."""

cimport cython
from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport UNKNOWN
from kotowari._lattice.candidates cimport CandidateGenerator, GeneratedWords
from kotowari._lattice.lattice cimport BOS_EOS, LatticeWord
from kotowari._learn.learner cimport FeatureIndex
from kotowari._methods.linear.lattice.features cimport (
    BOUNDARY_BUCKETS, SIDE_KEYS, UNKNOWN_KEYS, after_keys, before_keys, boundary_bucket,
    unknown_keys,
)
from kotowari._methods.linear.lattice.pruning cimport fix_boundaries
from kotowari._methods.linear.path_learner cimport (
    FORM_LOSS, GROUP_LOSS, LOSS_UNIT, MAX_LOSS, NO_GOLD_WORD, GoldMatch, PathLearner,
)
from kotowari._text.folding cimport Folded, Letter, source_of

import numpy as np

from kotowari._methods.linear.lattice.entry_features import FREQUENCY_BUCKETS, HIDDEN

BUCKETS = BOUNDARY_BUCKETS

cdef struct GoldSpan:
    uint32_t start_char
    uint32_t end_char
    uint16_t tag


@cython.final
cdef class LatticeExamples:
    cdef PathLearner paths
    cdef CandidateGenerator generator
    cdef FeatureIndex side_features, unknown_features
    cdef readonly uint32_t first_boundary_feature, lengthening_feature
    cdef uint32_t first_bucket_feature, bucket_count
    cdef int32_t join_below, cut_above, margin_limit
    cdef const uint32_t[:, ::1] entry_features
    cdef const uint16_t[::1] entry_kinds
    cdef const uint8_t[:, ::1] frequency_buckets, hidden  # by fold and entry
    cdef const uint16_t[::1] groups, unknown_columns  # by tag

    def __init__(self, PathLearner paths, CandidateGenerator generator, boundaries, entries, groups,
                 unknown_columns, FeatureIndex side_features, FeatureIndex unknown_features):
        self.paths = paths
        self.generator = generator
        self.side_features = side_features
        self.unknown_features = unknown_features
        self.groups = groups
        self.unknown_columns = unknown_columns
        self.join_below = boundaries.settings["join_below"]
        self.cut_above = boundaries.settings["cut_above"]
        self.margin_limit = boundaries.settings["doubt_limit"]
        self.entry_features = entries.indices
        self.entry_kinds = entries.kinds
        self.frequency_buckets = entries.frequency_buckets
        self.hidden = (entries.frequency_buckets == HIDDEN).view(np.uint8)
        self.first_bucket_feature = entries.first_bucket_feature
        self.bucket_count = FREQUENCY_BUCKETS
        self.first_boundary_feature = paths.learner.allocate(BOUNDARY_BUCKETS)
        self.lengthening_feature = paths.learner.allocate(1)

    def add(self, example, const int32_t[::1] boundary_scores):
        cdef Folded text = Folded()
        cdef GeneratedWords found
        cdef vector[uint8_t] reached
        cdef vector[GoldSpan] gold
        cdef const int32_t* scores = &boundary_scores[0]
        cdef int32_t fold = example.fold
        cdef int32_t first_word = example.first_word
        cdef const LatticeWord* word
        cdef size_t i
        cdef int32_t at
        for start, end, tag in example.words:
            gold.push_back(GoldSpan(start_char=start, end_char=end, tag=tag))
        text.read(source_of(example.text))
        fix_boundaries(text.letters, text.length, scores, self.join_below, self.cut_above)
        found.hidden = &self.hidden[fold, 0]
        found.boundary_scores = scores
        found.margin_limit = self.margin_limit
        reached.resize(text.length + 1)
        reached[0] = True
        for at in range(text.length):
            if not reached[at]:
                continue
            self.generator.generate(text.letters, at, &found)
            for i in range(found.words.size()):
                word = &found.words[i]
                reached[word.resume] = True
                if word.entry != BOS_EOS:
                    self._add_features(text.letters, scores, word, found.words.data(), fold)
                self.paths.end_word(word[0], self._compare(text.letters, word, gold, first_word))
        self.paths.end_example(text.length, fold)

    cdef int _add_features(self, const Letter* letters, const int32_t* scores,
                           const LatticeWord* word, const LatticeWord* candidates,
                           int32_t fold) except -1:
        """These are the terms of `LatticeTagger._set_word_costs`."""
        cdef vector[uint32_t]* features = &self.paths.features
        cdef uint64_t keys[UNKNOWN_KEYS]
        cdef uint32_t group = self.groups[word.tag]
        cdef uint32_t bucket_feature
        cdef int32_t k
        features.push_back(self.first_boundary_feature + boundary_bucket(scores[word.end]))
        before_keys(letters + word.begin, keys)
        after_keys(letters + word.end, keys + <int>SIDE_KEYS)
        for k in range(2 * SIDE_KEYS):
            self.side_features.append(features, keys[k], group)
        if word.entry == UNKNOWN:
            unknown_keys(letters, scores, word, candidates, &self.entry_kinds[0], keys)
            for k in range(UNKNOWN_KEYS):
                self.unknown_features.append(features, keys[k], self.unknown_columns[word.tag])
            return 0
        for k in range(self.entry_features.shape[1]):
            features.push_back(self.entry_features[word.entry, k])
        bucket_feature = self.first_bucket_feature + self.frequency_buckets[fold, word.entry]
        features.push_back(bucket_feature)
        features.push_back(bucket_feature + self.bucket_count * (group + 1))
        if word.flags:
            features.push_back(self.lengthening_feature)
        return 0

    cdef GoldMatch _compare(self, const Letter* letters, const LatticeWord* word,
                            const vector[GoldSpan]& gold, int32_t first_word) noexcept:
        """A wrongly cut word loses half for itself and half for each gold word that it touches."""
        cdef uint32_t start = letters[word.begin].start_char
        cdef uint32_t end = letters[word.end].start_char
        cdef size_t at = _first_ending_after(gold, start)
        cdef int32_t loss
        if at < gold.size() and gold[at].start_char == start and gold[at].end_char == end:
            if gold[at].tag == word.tag:
                loss = 0
            elif self.groups[gold[at].tag] == self.groups[word.tag]:
                loss = FORM_LOSS
            else:
                loss = GROUP_LOSS
            return GoldMatch(loss=loss, gold_word=first_word + at)
        loss = LOSS_UNIT // 2
        while at < gold.size() and gold[at].start_char < end:
            loss += LOSS_UNIT // 2
            at += 1
        return GoldMatch(loss=min(loss, MAX_LOSS), gold_word=NO_GOLD_WORD)


cdef size_t _first_ending_after(const vector[GoldSpan]& gold, uint32_t offset) noexcept:
    cdef size_t middle
    cdef size_t low = 0, high = gold.size()
    while low < high:
        middle = (low + high) // 2
        if gold[middle].end_char <= offset:
            low = middle + 1
        else:
            high = middle
    return low

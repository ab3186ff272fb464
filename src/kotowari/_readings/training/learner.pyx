"""Learns the reader's weights from text whose readings are known only in part.

A label says how a span is read, and not with which words. So every path that spells an accepted
reading is right, and an update moves from the best path of all to the best right one.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int16_t, int32_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport Doc
from kotowari._lattice.lattice cimport LatticeWord
from kotowari._learn.learner cimport FeatureIndex, Learner
from kotowari._lexicon.word_list cimport KANA_MASK, STARTS_LETTER, kana_of
from kotowari._readings.features cimport (
    GENERAL_KEYS, KIND_KEYS, OPTION_KEYS, WORD_KEYS, Place, context_keys, find_place, kind_keys,
    neighbour_keys, word_keys,
)
from kotowari._readings.search cimport (
    AS_WRITTEN, CONNECTION_IDS, Option, ReaderTables, ReadingSearch,
)
from kotowari._store.hashing cimport mix
from kotowari._text.characters cimport DIGIT

import numpy as np

cdef enum:
    UNIT = 1024  # the cost of a score of -1
    FORBIDDEN = 1 << 24
    CORPUS_KEYS = 4
    ALL_KEYS = OPTION_KEYS + CORPUS_KEYS

cdef enum Verdict:
    UNLABELLED
    WRONG
    RIGHT


@cython.final
cdef class ReaderLearner:
    """An example is a Doc, with a verdict for each of its options.

    A corpus with habits of its own may have a number. Words then have extra features in it, which
    take up those habits and are left out of the model (Daumé's feature augmentation).
    """

    cdef ReadingSearch search
    cdef Learner learner
    cdef FeatureIndex index
    cdef int16_t[::1] connection_costs
    cdef vector[uint64_t] keys  # by option
    cdef vector[int32_t] costs
    cdef vector[uint64_t] word_keys, corpus_keys  # those that have weights

    def __init__(self, ReaderTables tables not None, tags, double regularisation):
        self.learner = Learner(regularisation)
        self.learner.grow(CONNECTION_IDS * CONNECTION_IDS)
        self.index = FeatureIndex(self.learner, 1)
        self.connection_costs = np.zeros(CONNECTION_IDS * CONNECTION_IDS, np.int16)
        self.search = ReadingSearch(tables, tags, self.connection_costs)

    def verdicts(self, Doc doc not None, accepted):
        """`accepted(start, end)` gives the right readings of those characters, without digits."""
        cdef ReadingSearch search = self.search
        cdef vector[uint8_t] verdicts
        cdef size_t first, i
        search.start(doc)
        while search.next_span():
            first = verdicts.size()
            verdicts.resize(first + search.options.size(), UNLABELLED)
            if search.options.size() == 1:
                continue
            readings = accepted(search.text.letters[search.begin].start_char,
                                search.text.letters[search.end].start_char)
            if not readings:
                continue
            sounds = [self._sound(&search.options[i]) for i in range(search.options.size())]
            if any([self._mark_paths(sounds, each, &verdicts[first]) for each in readings]):
                for i in range(first, verdicts.size()):
                    verdicts[i] = max(verdicts[i], <uint8_t>WRONG)
        return (<const char*>verdicts.data())[:verdicts.size()]

    def partial_verdicts(self, Doc doc not None, uint32_t start, uint32_t end, readings):
        """An option is wrong if it reads these characters otherwise, or only some of them."""
        cdef ReadingSearch search = self.search
        cdef vector[uint8_t] verdicts
        cdef const Option* option
        cdef int32_t first = 0, stop
        cdef size_t i
        search.start(doc)
        while search.text.letters[first].start_char < start and first < search.text.length:
            first += 1
        stop = first
        while search.text.letters[stop].start_char < end and stop < search.text.length:
            stop += 1
        while search.next_span():
            own, is_spelled = [], False
            for i in range(search.options.size()):
                option = &search.options[i]
                is_apart = option.end <= first or stop <= option.begin
                is_right = not is_apart and _sound_within(option, first, stop) in readings
                own.append(RIGHT if is_apart or is_right else WRONG)
                is_spelled |= is_right
            for verdict in own:
                verdicts.push_back(verdict if is_spelled else UNLABELLED)
        return (<const char*>verdicts.data())[:verdicts.size()]

    cdef str _sound(self, const Option* option):
        cdef int32_t byte, at = option.begin - 1
        cdef uint32_t code
        kana = []
        if option.profile.role == AS_WRITTEN:
            for at in range(option.begin, option.end):
                code = self.search.text.unnormalised[at]
                if self.search.text.letters[at].script != DIGIT:
                    kana.append(chr(code - 0x60 if 0x30A1 <= code <= 0x30F6 else code))
        for byte in range(option.reading_size):
            at += option.reading[byte] >= STARTS_LETTER
            if option.reading[byte] & KANA_MASK and self.search.text.letters[at].script != DIGIT:
                kana.append(chr(kana_of(option.reading[byte])))
        return "".join(kana)

    cdef bint _mark_paths(self, list sounds, str reading, uint8_t* verdicts) except -1:
        """Mark the options of every path that spells `reading`. Returns whether there is one."""
        cdef const Option* options = self.search.options.data()
        cdef Py_ssize_t i, offset
        cdef str sound
        cdef dict reached = {self.search.begin: {0}}  # by letter: offsets in the reading
        cdef list steps = []
        for i, sound in enumerate(sounds):
            for offset in reached.get(options[i].begin, ()):
                if reading.startswith(sound, offset):
                    reached.setdefault(options[i].end, set()).add(offset + len(sound))
                    steps.append((i, offset, offset + len(sound)))
        cdef set finishing = {(self.search.end, len(reading))}
        for i, offset, after in reversed(steps):
            if (options[i].end, after) in finishing:
                finishing.add((options[i].begin, offset))
                verdicts[i] = RIGHT
        return (self.search.begin, 0) in finishing

    def train(self, Doc doc not None, const uint8_t[::1] verdicts, uint64_t corpus=0):
        """Returns the number of spans that led to an update."""
        cdef ReadingSearch search = self.search
        cdef size_t first = 0, updates = 0
        search.start(doc)
        with nogil:
            while search.next_span() and first + search.options.size() <= <size_t>verdicts.shape[0]:
                if verdicts[first] != UNLABELLED:
                    updates += self._train_span(&verdicts[first], corpus)
                first += search.options.size()
        PyErr_CheckSignals()
        return updates

    cdef int _train_span(self, const uint8_t* verdicts, uint64_t corpus) except -1 nogil:
        cdef vector[LatticeWord] rival
        cdef bint has_wrong = False
        cdef size_t i
        self._score(corpus)
        for i in range(self.search.options.size()):
            self.search.options[i].cost = self.costs[i] - UNIT * (verdicts[i] == WRONG)
        self.search.find_best()
        rival = self.search.path.words
        for i in range(rival.size()):
            has_wrong |= verdicts[rival[i].entry] == WRONG
        if not has_wrong:
            self.learner.update(0)
            return False
        for i in range(self.search.options.size()):
            self.search.options[i].cost = self.costs[i] + FORBIDDEN * (verdicts[i] == WRONG)
        self.search.find_best()
        self._gather(self.search.path.words, 1, corpus)
        self._gather(rival, -1, corpus)
        self.learner.update(1)
        self._copy_connections(self.search.path.words)
        self._copy_connections(rival)
        return True

    cdef int _score(self, uint64_t corpus) except -1 nogil:
        cdef size_t i, k, count = self.search.options.size()
        cdef size_t used = ALL_KEYS if corpus else OPTION_KEYS
        cdef const Option* option
        cdef uint64_t* keys
        cdef int32_t offset
        cdef float score
        self.keys.resize(count * ALL_KEYS)
        self.costs.resize(count)
        for i in range(count):
            option, keys = &self.search.options[i], &self.keys[i * ALL_KEYS]
            _all_keys(self.search, option, corpus, keys)
            for k in range(used):
                self.index.offsets.prefetch(keys[k])
        for i in range(count):
            score = 0
            for k in range(used):
                offset = self.index.find(self.keys[i * ALL_KEYS + k])
                if offset >= 0:
                    score += self.learner.weights[offset]
            self.costs[i] = <int32_t>(-score * <int>UNIT)
        return 0

    cdef int _gather(self, const vector[LatticeWord]& path, float sign,
                     uint64_t corpus) except -1 nogil:
        cdef size_t i, k, used = ALL_KEYS if corpus else OPTION_KEYS
        cdef uint32_t weight
        cdef uint64_t key
        for i in range(path.size()):
            for k in range(used):
                key = self.keys[path[i].entry * ALL_KEYS + k]
                weight = self.index.meet(key)
                self.learner.add(&weight, 1, sign)
                if k == 0:
                    self.word_keys.push_back(key)
                elif k >= OPTION_KEYS:
                    self.corpus_keys.push_back(key)
        for i in range(path.size() + 1):
            weight = _connection(path, i)
            self.learner.add(&weight, 1, sign)
        return 0

    cdef void _copy_connections(self, const vector[LatticeWord]& path) noexcept nogil:
        cdef uint32_t at
        cdef int32_t cost
        cdef size_t i
        for i in range(path.size() + 1):
            at = _connection(path, i)
            cost = <int32_t>(-self.learner.weights[at] * <int>UNIT)
            self.connection_costs[at] = <int16_t>max(-32767, min(32767, cost))

    def pack(self, double negligible):
        """The arrays of the weights."""
        weights = self.learner.averaged()
        cdef float[::1] kept = weights
        cdef uint64_t key
        for key in self.corpus_keys:
            kept[self.index.find(key)] = 0
        for key in self.word_keys:  # the reader asks about context only for words with a weight
            if abs(kept[self.index.find(key)]) < 2 * negligible:
                kept[self.index.find(key)] = 2 * negligible
        connections = np.rint(weights[:CONNECTION_IDS * CONNECTION_IDS] * -<int>UNIT)
        costs = self.index.pack(weights, -<int>UNIT, negligible)
        return {
            "connection_costs": connections.clip(-32767, 32767).astype(np.int16),
            **{f"costs.{name}": array for name, array in costs.items()},
        }


cdef str _sound_within(const Option* option, int32_t first, int32_t stop):
    """The kana of these letters, if the option has them all."""
    cdef int32_t byte, at = option.begin - 1
    if first < option.begin or option.end < stop:
        return None
    kana = []
    for byte in range(option.reading_size):
        at += option.reading[byte] >= STARTS_LETTER
        if first <= at < stop and option.reading[byte] & KANA_MASK:
            kana.append(chr(kana_of(option.reading[byte])))
    return "".join(kana)


cdef inline void _all_keys(ReadingSearch search, const Option* option, uint64_t corpus,
                           uint64_t* keys) noexcept nogil:
    cdef Place place
    cdef int k
    find_place(search.text, option, &place)
    word_keys(&place, keys)
    kind_keys(&place, keys + <int>WORD_KEYS)
    neighbour_keys(&place, keys + <int>WORD_KEYS + <int>KIND_KEYS)
    context_keys(&place, keys + <int>GENERAL_KEYS)
    for k in range(CORPUS_KEYS):
        keys[OPTION_KEYS + k] = mix(keys[k], corpus)


cdef inline uint32_t _connection(const vector[LatticeWord]& path, size_t at) noexcept nogil:
    """The place in the matrix of the step to the word `at`, which may be the end."""
    cdef uint32_t left_id = path[at].left_id if at < path.size() else 0
    return left_id * CONNECTION_IDS + (path[at - 1].right_id if at else 0)

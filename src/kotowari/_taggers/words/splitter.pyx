"""Cuts text into words and sentences before they are tagged, with two learned classifiers.

Where a language has spaces, most edges are never in doubt, and only the others are scored.
"""

from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libc.string cimport strchr
from libcpp.unordered_set cimport unordered_set
from libcpp.vector cimport vector

from kotowari._learn.choices cimport Choices
from kotowari._learn.learner cimport Rows
from kotowari._learn.weights cimport mix
from kotowari._taggers.words.items cimport Item, is_boundary, key_of, lower
from kotowari._text.characters cimport LOWER, NEWLINE, SPACE, SYMBOL, UPPER
from kotowari._text.folding cimport CUT, FREE, JOINED, Folded, Letter, source_of

cdef enum:
    EDGE_KEYS = 22
    SENTENCE_KEYS = 8
    REACH = 24  # letters looked at on each side of an edge
    SPLIT_RUN = 100  # the template of a run of letters that the corpus has cut, such as "cannot"


cdef inline bint _is_alphabetic(const Letter* letter) noexcept nogil:
    return letter.script == LOWER or letter.script == UPPER


cdef inline uint8_t _family(const Letter* letter) noexcept nogil:
    return LOWER if letter.script == UPPER else letter.script


cdef inline int32_t _run_end(const Letter* letters, int32_t at) noexcept nogil:
    while _is_alphabetic(letters + at):
        at += 1
    return at


cdef inline bint _is_open(const Letter* letters, int32_t at) noexcept nogil:
    return letters[at].edge == FREE and min(letters[at - 1].script, letters[at].script) > NEWLINE


cdef inline bint _is_inside_letters(const Letter* letters, int32_t at) noexcept nogil:
    """The edge before the n of "don't" is not."""
    return _is_alphabetic(letters + at - 1) and _is_alphabetic(letters + at) \
        and lower(letters[at + 1].code) != c"'"


cdef inline int32_t _stop(const Letter* letters, int32_t at, int32_t step,
                          bint at_change) noexcept nogil:
    """How far from `at` the letters go on, up to a space or, with `at_change`, another script."""
    cdef int32_t size = 0
    while size < REACH and letters[at + size * step].script > NEWLINE and not (
        at_change and _family(letters + at + size * step) != _family(letters + at)
    ):
        size += 1
    return size


cdef void _edge_keys(const Letter* letters, int32_t at, uint64_t* keys) noexcept nogil:
    cdef int32_t first = at - _stop(letters, at - 1, -1, False)
    cdef int32_t last = at + _stop(letters, at, 1, False)
    cdef int32_t left_run = at - _stop(letters, at - 1, -1, True)
    cdef int32_t right_run = at + _stop(letters, at, 1, True)
    cdef int32_t outer_left = left_run - _stop(letters, left_run - 1, -1, True)
    cdef int32_t outer_right = right_run + _stop(letters, right_run, 1, True)
    cdef uint64_t pair = mix(_family(letters + at - 1), _family(letters + at)), scripts = 0
    cdef uint64_t after = letters[last].script << 4 | letters[last + 1].script
    cdef uint64_t marks = mix(
        lower(letters[at - 1].code) if letters[at - 1].script == SYMBOL else letters[at - 1].script,
        lower(letters[at].code) if letters[at].script == SYMBOL else letters[at].script,
    )
    cdef int k
    for k in range(-3, 3):
        scripts = scripts << 4 | letters[at + k].script
    keys[0] = marks
    keys[1] = mix(marks, scripts)
    keys[2] = mix(marks, scripts >> 4 & 0xFFFF)
    keys[3] = key_of(letters, at - 1, at + 1)
    keys[4] = mix(pair, key_of(letters, at - 2, at))
    keys[5] = mix(pair, key_of(letters, at, at + 2))
    keys[6] = key_of(letters, at - 2, at + 1)
    keys[7] = key_of(letters, at - 1, at + 2)
    keys[8] = mix(pair, key_of(letters, at - 3, at))
    keys[9] = mix(pair, key_of(letters, at, at + 3))
    keys[10] = mix(pair, key_of(letters, at - 1, at))
    keys[11] = mix(pair, key_of(letters, at, at + 1))
    keys[12] = mix(marks, key_of(letters, first, at))
    keys[13] = mix(marks, key_of(letters, at, last))
    keys[14] = mix(at - first, key_of(letters, first, last))
    keys[15] = mix(marks, key_of(letters, left_run, at))
    keys[16] = mix(marks, key_of(letters, at, right_run))
    keys[17] = mix(marks, key_of(letters, outer_left, at))
    keys[18] = mix(marks, key_of(letters, at, outer_right))
    keys[19] = mix(mix(marks, after), min(last - at, 3) << 8 | letters[first].script)
    keys[20] = mix(mix(marks, min(at - left_run, 6) << 8 | min(right_run - at, 6)),
                   key_of(letters, left_run - 1, left_run) + (last == right_run))
    keys[21] = mix(mix(marks, after), min(last - at, 2) + key_of(letters, first, at))
    for k in range(EDGE_KEYS):
        keys[k] = mix(k, keys[k])


cdef bint _may_begin_sentence(const Letter* letters, const Item* item) noexcept nogil:
    cdef const Item* before = item - 1
    if is_boundary(item) or is_boundary(before) or letters[before.end].script != SPACE:
        return False
    cdef const Letter* last = letters + before.end - 1
    cdef uint32_t code = lower(last.code)
    return last.script == SYMBOL and (code > 127 or strchr(".!?\"')]", code))


cdef void _sentence_keys(const Letter* letters, const Item* item, uint64_t* keys) noexcept nogil:
    cdef const Item* before = item - 1
    cdef const Item* earlier = item - 2
    cdef uint64_t stop = mix(before.shape, earlier.end == before.begin)
    cdef int k
    keys[0] = before.key
    keys[1] = mix(stop, item.shape)
    keys[2] = mix(before.key, item.shape)
    keys[3] = mix(stop, item.exact_key)
    keys[4] = mix(before.key, earlier.key)
    keys[5] = mix(mix(stop, earlier.shape), item.shape)
    keys[6] = mix(mix(stop, item.shape), item.lowered != 0)
    keys[7] = mix(stop, letters[item.begin].script)
    for k in range(SENTENCE_KEYS):
        keys[k] = mix(EDGE_KEYS + k, keys[k])


cdef inline bint _says_yes(WeightTable weights, const uint64_t* keys, int count) noexcept nogil:
    cdef int32_t k, score = 0
    for k in range(count):
        score += weights.row(keys[k])[0]
    return score > 0


cdef class Splitter:
    def __init__(self, arrays, bint spaced):
        self.weights, self.spaced = WeightTable(arrays, 1), spaced

    cdef int split(self, WordSpace space, Lexicon lexicon) except -1 nogil:
        cdef Letter* letters = space.text.letters
        cdef uint64_t keys[EDGE_KEYS]
        cdef vector[int32_t] firsts
        cdef bint run_splits = False
        cdef int32_t at
        for at in range(space.text.length if not space.is_split else 0):
            if _is_alphabetic(letters + at) and not _is_alphabetic(letters + at - 1):
                run_splits = self.weights.row(
                    mix(SPLIT_RUN, key_of(letters, at, _run_end(letters, at)))
                )[0]
            if not _is_open(letters, at):
                continue
            if self.spaced and _is_inside_letters(letters, at) and not run_splits:
                letters[at].edge = JOINED
            else:
                _edge_keys(letters, at, keys)
                letters[at].edge = CUT if _says_yes(self.weights, keys, EDGE_KEYS) else JOINED
        space.read_items(lexicon)
        if not self.spaced or space.is_split or space.is_one_sentence:
            return 0
        for at in range(space.count):
            if _may_begin_sentence(letters, space.items + at):
                _sentence_keys(letters, space.items + at, keys)
                if _says_yes(self.weights, keys, SENTENCE_KEYS):
                    firsts.push_back(at)
        return 0 if firsts.empty() else space.break_before(firsts)


cdef class SplitterLessons:
    """Questions for the learner. Call `find_split_runs` on every text before `add` on any."""

    cdef Choices choices
    cdef Rows rows
    cdef Lexicon lexicon
    cdef bint spaced
    cdef unordered_set[uint64_t] split_runs

    def __init__(self, Choices choices, Rows rows, Lexicon lexicon, bint spaced):
        self.choices, self.rows, self.lexicon, self.spaced = choices, rows, lexicon, spaced

    def find_split_runs(self, str text, starts):
        """Returns the index of a weight for each, which must be made non-zero."""
        cdef Folded folded = Folded()
        cdef int32_t at, run = 0
        cdef uint64_t key
        folded.read(source_of(text))
        cdef const Letter* letters = folded.letters
        found = []
        for at in range(folded.length):
            if not _is_alphabetic(letters + at - 1):
                run = at
            elif _is_inside_letters(letters, at) and letters[at].start_char in starts:
                key = mix(SPLIT_RUN, key_of(letters, run, _run_end(letters, run)))
                self.split_runs.insert(key)
                found.append(self.rows.meet(key))
        return found

    def add(self, str text, starts, sentence_starts):
        cdef WordSpace space = WordSpace()
        cdef uint64_t keys[EDGE_KEYS]
        cdef bint run_splits = False, begins
        cdef int32_t at
        space.text.read(source_of(text))
        cdef Letter* letters = space.text.letters
        for at in range(space.text.length):
            if _is_alphabetic(letters + at) and not _is_alphabetic(letters + at - 1):
                run_splits = self.split_runs.count(
                    mix(SPLIT_RUN, key_of(letters, at, _run_end(letters, at)))
                )
            if not _is_open(letters, at):
                continue
            begins = letters[at].start_char in starts
            if not self.spaced or run_splits or not _is_inside_letters(letters, at):
                _edge_keys(letters, at, keys)
                self._ask(keys, EDGE_KEYS, begins)
            letters[at].edge = CUT if begins else JOINED
        space.read_items(self.lexicon)
        for at in range(space.count if self.spaced else 0):
            if _may_begin_sentence(letters, space.items + at):
                _sentence_keys(letters, space.items + at, keys)
                begins = letters[space.items[at].begin].start_char in sentence_starts
                self._ask(keys, SENTENCE_KEYS, begins)

    cdef int _ask(self, const uint64_t* keys, int count, bint answer) except -1:
        cdef int k
        for k in range(count):
            self.rows.append(&self.choices.features, keys[k], 0)
        self.choices.end_option(answer)
        self.choices.end_option(not answer)
        return self.choices.end_question()

"""Cuts text into words and sentences before they are tagged, with two learned classifiers.

Where a language has spaces, a boundary inside an alphabetic run is scored only if the corpus has
cut that run somewhere. That leaves few to score.
"""

from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._tagging.words.items cimport is_bos_eos
from kotowari._tagging.words.splitter_features cimport (
    BOUNDARY_KEYS, SENTENCE_KEYS, begins_run, boundary_keys, is_inside_run, is_undecided,
    may_begin_sentence, sentence_keys, split_run_key,
)
from kotowari._text.characters cimport SYMBOL
from kotowari._text.folding cimport CUT, JOINED
from kotowari._text.inner_stops cimport is_inner_stop


cdef inline bint _says_yes(WeightTable weights, const uint64_t* keys, int count) noexcept nogil:
    cdef int32_t k, score = 0
    for k in range(count):
        score += weights.row(keys[k])[0]
    return score > 0


cdef inline bint _is_dash_by_word(const Letter* dash, const Letter* other) noexcept nogil:
    """Folding has made a horizontal bar of an em dash."""
    return <Py_UCS4>dash.code in "\N{EN DASH}\N{HORIZONTAL BAR}" and other.script > SYMBOL


cdef class Splitter:
    def __init__(self, arrays, bint spaced):
        self.weights = WeightTable(arrays, 1)
        self.spaced = spaced

    cdef int split(self, WordWorkspace space, Lexicon lexicon) except -1 nogil:
        """Fill `space.items` from `space.text`."""
        if space.is_split:
            return space.read_items(lexicon)
        self._decide_boundaries(space.text.letters, space.text.length)
        space.read_items(lexicon)
        if self.spaced and not space.is_one_sentence:
            self._find_sentences(space)
        return 0

    cdef void _decide_boundaries(self, Letter* letters, int32_t length) noexcept nogil:
        cdef uint64_t keys[BOUNDARY_KEYS]
        cdef bint is_cut, run_may_split = False
        cdef int32_t at
        for at in range(length):
            if begins_run(letters, at):
                run_may_split = self.weights.row(split_run_key(letters, at))[0]
            if not is_undecided(letters, at):
                continue
            if self.spaced and is_inside_run(letters, at) and not run_may_split:
                letters[at].boundary = JOINED
            elif self.spaced and (
                _is_dash_by_word(letters + at, letters + at - 1)
                or _is_dash_by_word(letters + at - 1, letters + at)
            ):
                letters[at].boundary = CUT
            else:
                boundary_keys(letters, at, keys)
                is_cut = _says_yes(self.weights, keys, BOUNDARY_KEYS)
                letters[at].boundary = CUT if is_cut else JOINED

    cdef int _find_sentences(self, WordWorkspace space) except -1 nogil:
        cdef uint64_t keys[SENTENCE_KEYS]
        cdef vector[int32_t] firsts
        cdef const Letter* letters = space.text.letters
        cdef int32_t at
        cdef uint32_t next_start, start = 0  # of the sentence, in characters
        for at in range(space.count):
            next_start = letters[space.items[at].begin].start_char
            if is_bos_eos(space.items + at - 1):
                start = next_start
            if may_begin_sentence(space.text.letters, space.items + at):
                sentence_keys(space.text.letters, space.items + at, keys)
                if _says_yes(self.weights, keys, SENTENCE_KEYS) and not is_inner_stop(
                    space.text.source, start, letters[space.items[at - 1].end].start_char,
                    next_start,
                ):
                    firsts.push_back(at)
                    start = next_start
        if not firsts.empty():
            space.start_sentences(firsts)
        return 0

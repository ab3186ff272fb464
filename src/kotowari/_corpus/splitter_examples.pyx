"""Training examples for the splitter: one for each decision that it would make on a text."""

from libc.stdint cimport int32_t, uint64_t
from libcpp.unordered_set cimport unordered_set

from kotowari._learn.examples cimport Examples
from kotowari._learn.learner cimport FeatureIndex
from kotowari._lexicon.lexicon cimport Lexicon
from kotowari._tagging.words.items cimport WordWorkspace
from kotowari._tagging.words.splitter_features cimport (
    BOUNDARY_KEYS, SENTENCE_KEYS, begins_run, boundary_keys, is_inside_run, is_undecided,
    may_begin_sentence, sentence_keys, split_run_key,
)
from kotowari._text.folding cimport CUT, JOINED, Folded, Letter, source_of


cdef class SplitterExamples(Examples):
    """Call `find_split_runs` on every text before `add` on any. Starts count characters."""

    cdef FeatureIndex index
    cdef Lexicon lexicon
    cdef bint spaced
    cdef unordered_set[uint64_t] split_runs

    def __init__(self, FeatureIndex index, Lexicon lexicon, bint spaced):
        super().__init__()
        self.index = index
        self.lexicon = lexicon
        self.spaced = spaced

    def find_split_runs(self, str text, word_starts):
        """Returns the index of a weight for each, which must be made non-zero."""
        cdef Folded folded = Folded()
        cdef int32_t at, run_begin = 0
        cdef uint64_t key
        folded.read(source_of(text))
        cdef const Letter* letters = folded.letters
        found = []
        for at in range(folded.length):
            if begins_run(letters, at):
                run_begin = at
            elif is_inside_run(letters, at) and letters[at].start_char in word_starts:
                key = split_run_key(letters, run_begin)
                self.split_runs.insert(key)
                found.append(self.index.meet(key))
        return found

    def add(self, str text, word_starts, sentence_starts):
        cdef WordWorkspace space = WordWorkspace()
        space.text.read(source_of(text))
        self._add_boundaries(space.text.letters, space.text.length, word_starts)
        if self.spaced:
            space.read_items(self.lexicon)
            self._add_sentence_starts(space, sentence_starts)

    cdef int _add_boundaries(self, Letter* letters, int32_t length, word_starts) except -1:
        """Leaves the boundaries as the corpus has them."""
        cdef uint64_t keys[BOUNDARY_KEYS]
        cdef bint is_cut, run_may_split = False
        cdef int32_t at
        for at in range(length):
            if begins_run(letters, at):
                run_may_split = self.split_runs.count(split_run_key(letters, at))
            if not is_undecided(letters, at):
                continue
            is_cut = letters[at].start_char in word_starts
            if not self.spaced or run_may_split or not is_inside_run(letters, at):
                boundary_keys(letters, at, keys)
                self._add_example(keys, BOUNDARY_KEYS, is_cut)
            letters[at].boundary = CUT if is_cut else JOINED
        return 0

    cdef int _add_sentence_starts(self, WordWorkspace space, sentence_starts) except -1:
        cdef const Letter* letters = space.text.letters
        cdef uint64_t keys[SENTENCE_KEYS]
        cdef bint is_start
        cdef int32_t at
        for at in range(space.count):
            if may_begin_sentence(letters, space.items + at):
                sentence_keys(letters, space.items + at, keys)
                is_start = letters[space.items[at].begin].start_char in sentence_starts
                self._add_example(keys, SENTENCE_KEYS, is_start)
        return 0

    cdef int _add_example(self, const uint64_t* keys, int count, bint answer) except -1:
        """A choice between yes, which has the features, and no, which has none."""
        self.add_keys(keys, count, answer)
        self.add_keys(keys, 0, not answer)
        return self.end_ranking_group()

"""MeCab's own search: its candidates, its costs, and its order among equals. Nothing is folded."""

cimport cython
from libc.stdint cimport int16_t, int32_t, uint16_t, uint32_t
from libcpp.algorithm cimport reverse
from libcpp.vector cimport vector

from kotowari._doc.doc cimport UNKNOWN
from kotowari._lattice.candidates cimport generate_pinned
from kotowari._lattice.lattice cimport BOS_EOS, LatticeWord, MatrixScorer, lattice_word
from kotowari._lattice.tagger cimport Tagger, Workspace
from kotowari._lexicon.lexicon cimport Lexicon, first_entry, stop_entry
from kotowari._lexicon.trie cimport NO_NODE, ROOT, Unit
from kotowari._methods.mecab.char_def cimport (
    CODE_POINTS,
    RUN_SLACK,
    always_invokes,
    classes_of,
    first_class,
    groups,
    longest_unknown,
)
from kotowari._methods.mecab.decoder cimport ROW_SHIFT, MecabDecoder
from kotowari._store.hashing cimport prefetch
from kotowari._text.folding cimport CUT, JOINED, Letter, code_at

cdef enum:
    COST_PER_SCORE = 800  # the usual cost-factor
    AHEAD = 48  # positions whose words are fetched from memory together

MAX_UNKNOWN_ROWS = 1 << (16 - ROW_SHIFT)

# A row of the dictionary, as stored. The lexicon's entries come first, then the rows of unk.def.
cdef struct MecabRow:
    uint16_t left_id
    uint16_t right_id
    int16_t cost
    uint16_t tag

cdef struct MecabCharacter:
    uint32_t code
    uint32_t definition  # what char.def says of it, packed as in MeCab's char.bin

# A text as the search reads it. Each array is by position, and goes one past the end.
cdef struct MecabText:
    const Letter* letters
    const MecabCharacter* characters
    const int32_t* resumes  # the first position from there on that is not a space
    int32_t length


cdef inline bint _share_class(const MecabText* text, int32_t at, int32_t other) noexcept nogil:
    return classes_of(text.characters[at].definition & text.characters[other].definition) != 0


@cython.final
cdef class _MecabWorkspace(Workspace):
    cdef vector[MecabCharacter] characters
    cdef vector[int32_t] resumes


@cython.final
cdef class MecabTagger(Tagger):
    cdef Lexicon lexicon
    cdef MatrixScorer matrix
    cdef const uint16_t[::1] raw_rows
    cdef const MecabRow* rows
    cdef size_t known_rows
    cdef const uint32_t[::1] definitions  # by code point
    cdef const uint32_t[::1] unknown_offsets  # by class, among the rows after the known ones
    cdef uint16_t longest_group

    def __init__(self, arrays, tags, settings, spaced):
        self.lexicon = Lexicon(arrays.section("lexicon"), tags)
        self.known_rows = len(self.lexicon)
        arrays = arrays.section("mecab")
        cdef MecabDecoder decoder = \
            MecabDecoder(arrays.section("features"), tags, settings, self.known_rows)
        self.decoder = decoder
        self.score_per_cost = -1.0 / <int>COST_PER_SCORE
        self.longest_group = settings["longest_group"]

        cdef uint16_t lefts = settings["lefts"], rights = settings["rights"]
        cdef size_t row_count = len(decoder.lines)
        unknown_rows = len(decoder.lines) - len(self.lexicon)
        arrays.require(lefts and rights and 0 < unknown_rows <= MAX_UNKNOWN_ROWS, "matrix")
        self.matrix = MatrixScorer(arrays.get("matrix", "h", length=<size_t>lefts * rights), rights)
        self.raw_rows = arrays.get("rows", "H", length=4 * row_count)
        self.rows = <const MecabRow*>&self.raw_rows[0]
        self.definitions = arrays.get("characters", "I", length=CODE_POINTS)
        self.unknown_offsets = arrays.offsets("unknown_offsets", into=unknown_rows)

        cdef size_t at, tag_count = len(tags), class_count = len(self.unknown_offsets) - 1
        cdef bint is_valid = True
        for at in range(row_count):
            is_valid &= (self.rows[at].left_id < lefts) & (self.rows[at].right_id < rights) \
                & (self.rows[at].tag < tag_count)
        for at in range(class_count):
            is_valid &= self.unknown_offsets[at] < self.unknown_offsets[at + 1]
        for at in range(<size_t>CODE_POINTS):
            is_valid &= first_class(self.definitions[at]) < class_count
        arrays.require(is_valid, "rows")

    cdef Workspace workspace(self):
        cdef Workspace space = _MecabWorkspace(self.matrix)
        space.text.is_raw = True
        return space

    cdef int fill(self, Workspace space) except -1 nogil:
        cdef MecabText text
        self._read(<_MecabWorkspace>space, &text)
        cdef vector[LatticeWord]* words = &space.generated.words
        cdef LatticeWord leading_space
        cdef int32_t at, first = text.resumes[0]
        cdef size_t i
        if first > 0:
            leading_space = lattice_word(begin=0, end=first, resume=first, entry=BOS_EOS, tag=0)
            space.lattice.extend(&leading_space, 1)
        for at in range(first, text.length):
            if (at - first) % AHEAD == 0:
                self._preload(&text, at, min(at + <int32_t>AHEAD, text.length))
            if not space.lattice.reaches(at):
                continue
            words.clear()
            if not space.generated.pinned.empty() and generate_pinned(at, &space.generated):
                for i in range(words.size()):
                    self._set(&words[0][i], &text, at, words[0][i].end, words[0][i].entry)
            else:
                self._add_known(&text, at, words)
                if words.empty() or always_invokes(text.characters[at].definition):
                    self._add_unknown(&text, at, words)
            reverse(words.begin(), words.end())  # among equals, MeCab takes the first
            space.lattice.extend(words.data(), words.size())
        return 0

    cdef int _read(self, _MecabWorkspace space, MecabText* text) except -1 nogil:
        cdef int32_t at, length = space.text.length
        cdef const Letter* letters = space.text.letters
        cdef uint32_t code, definition
        # Words that are already split keep their spaces.
        cdef uint32_t space_classes = \
            0 if space.is_split else classes_of(self.definitions[ord(" ")])
        space.characters.resize(length + 1)
        space.resumes.resize(length + 1)
        cdef MecabCharacter* characters = space.characters.data()
        cdef int32_t* resumes = space.resumes.data()
        characters[length] = MecabCharacter(code=0, definition=0)
        resumes[length] = length
        for at in range(length - 1, -1, -1):
            code = code_at(space.text.source, letters[at].start_char)
            definition = self.definitions[code if code < CODE_POINTS else 0]
            characters[at] = MecabCharacter(code=code, definition=definition)
            resumes[at] = resumes[at + 1] if definition & space_classes else at
        text[0] = MecabText(letters=letters, characters=characters, resumes=resumes, length=length)
        return 0

    cdef void _preload(self, const MecabText* text, int32_t first, int32_t stop) noexcept nogil:
        """Walk the trie from all these positions in step, so that their cache misses overlap."""
        cdef const Unit* units = self.lexicon.trie.units
        cdef uint32_t parents[AHEAD]
        cdef uint32_t nodes[AHEAD]
        cdef int32_t ends[AHEAD]
        cdef int32_t i, kept, end
        cdef volatile int32_t count = stop - first  # or the compiler drops a loop with no effect
        cdef uint32_t node, value
        cdef bint goes_on
        for i in range(count):
            parents[i] = ROOT
            ends[i] = first + i + 1
            nodes[i] = self.lexicon.trie.place(ROOT, text.characters[first + i].code)
        while count:
            kept = 0
            for i in range(count):
                node = nodes[i]
                end = ends[i]
                goes_on = (units[node].parent == parents[i]) & (end < text.length)
                value = units[node].value * goes_on
                prefetch(self.rows + first_entry(value))
                prefetch(self.rows + stop_entry(value))
                parents[kept] = node
                ends[kept] = end + 1
                nodes[kept] = self.lexicon.trie.place(node * goes_on, text.characters[end].code)
                prefetch(units + nodes[kept])
                kept += goes_on
            count = kept

    cdef inline void _set(self, LatticeWord* word, const MecabText* text, int32_t begin,
                          int32_t end, size_t row) noexcept nogil:
        """In place: copying a word that was just built stalls the processor."""
        cdef const MecabRow* found = self.rows + row
        cdef bint is_known = row < self.known_rows
        word.begin = begin
        word.end = end
        word.resume = text.resumes[end]
        word.entry = <int32_t>row if is_known else UNKNOWN
        word.flags = 0 if is_known else (row - self.known_rows) << ROW_SHIFT
        word.cost = found.cost
        word.tag = found.tag
        word.left_id = found.left_id
        word.right_id = found.right_id
        word.symbol = 0

    cdef inline int _add(self, const MecabText* text, int32_t begin, int32_t end, size_t row,
                         vector[LatticeWord]* words) except -1 nogil:
        words.emplace_back()
        self._set(&words.back(), text, begin, end, row)
        return 0

    cdef int _add_known(self, const MecabText* text, int32_t begin,
                        vector[LatticeWord]* words) except -1 nogil:
        cdef uint32_t node = ROOT, value, entry
        cdef int32_t end = begin
        while end == begin or text.letters[end].boundary != CUT:
            node = self.lexicon.trie.child(node, text.characters[end].code)
            end += 1
            if node == NO_NODE:
                break
            if text.letters[end].boundary == JOINED:
                continue
            value = self.lexicon.trie.units[node].value
            for entry in range(first_entry(value), stop_entry(value)):
                self._add(text, begin, end, entry, words)
        return 0

    cdef int _add_unknown(self, const MecabText* text, int32_t begin,
                          vector[LatticeWord]* words) except -1 nogil:
        """As char.def asks: the whole run of a class, then each length up to a limit."""
        cdef uint32_t definition = text.characters[begin].definition
        cdef int32_t end = begin + 1, run_end = -1, _
        if groups(definition):
            run_end = end
            while (text.letters[run_end].boundary != CUT
                   and run_end - end <= self.longest_group + RUN_SLACK
                   and _share_class(text, run_end - 1, run_end)):
                run_end += 1
            if run_end - end <= self.longest_group:
                self._add_span(text, begin, run_end, words)
        for _ in range(longest_unknown(definition)):
            if end == run_end:
                break
            self._add_span(text, begin, end, words)
            if text.letters[end].boundary == CUT or not _share_class(text, begin, end):
                break
            end += 1
        while words.empty():
            self._add_span(text, begin, end, words)
            end += 1
        return 0

    cdef inline int _add_span(self, const MecabText* text, int32_t begin, int32_t end,
                              vector[LatticeWord]* words) except -1 nogil:
        """An unknown word for each row that unk.def has for the class of its first letter."""
        cdef uint32_t row, kind = first_class(text.characters[begin].definition)
        if text.letters[end].boundary != JOINED:
            for row in range(self.unknown_offsets[kind], self.unknown_offsets[kind + 1]):
                self._add(text, begin, end, self.known_rows + row, words)
        return 0


load_tagger = MecabTagger

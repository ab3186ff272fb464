"""MeCab's own search: its candidates, its costs, and its order among equals. Nothing is folded."""

cimport cython
from libc.stdint cimport int16_t, int32_t, uint16_t, uint32_t, uint64_t
from libcpp.algorithm cimport reverse
from libcpp.vector cimport vector

from kotowari._doc.doc cimport UNKNOWN, Doc, Glossary
from kotowari._lattice.candidates cimport propose_pinned
from kotowari._lattice.lattice cimport BOUNDARY, MatrixScorer, Word
from kotowari._lattice.tagger cimport Tagger, Workspace
from kotowari._learn.weights cimport mix, prefetch
from kotowari._lexicon.lexicon cimport Lexicon, first_entry, stop_entry
from kotowari._lexicon.trie cimport NO_NODE, ROOT, Unit
from kotowari._store.strings cimport Strings
from kotowari._text.folding cimport CUT, JOINED, Letter, code_at

from kotowari._formats.mecab import split_features
from kotowari._text.kana import to_hiragana, to_katakana

cdef enum:
    ROW_SHIFT = 4  # an unknown word keeps its row in the high bits of its flags
    CLASS_BITS = (1 << 18) - 1
    COST_PER_SCORE = 800  # the usual cost-factor
    AHEAD = 48  # positions whose words are fetched from memory together

MAX_UNKNOWN_ROWS = 1 << 16 - ROW_SHIFT

cdef struct Row:
    uint16_t left, right
    int16_t cost
    uint16_t tag

# A text as the search reads it.
cdef struct Line:
    const Letter* letters
    const uint64_t* keys  # by position: the code point, and under it what char.def says of it
    const int32_t* resumes  # by position: the first from there on that is not a space
    int32_t length


@cython.final
cdef class _FeatureGlossary(Glossary):
    cdef Strings lines
    cdef size_t known
    cdef uint16_t columns, lemma_at, reading_at

    cdef size_t _row(self, Doc doc, Py_ssize_t index) noexcept:
        cdef int32_t entry = doc.tokens[index].entry
        return self.known + (doc.tokens[index].flags >> ROW_SHIFT) if entry == UNKNOWN else entry

    cdef str feature_line(self, Doc doc, Py_ssize_t index):
        return self.lines.at(self._row(doc, index))

    cdef tuple features(self, Doc doc, Py_ssize_t index):
        return tuple(split_features(self.feature_line(doc, index)))

    cdef uint64_t fingerprint(self, Doc doc, Py_ssize_t index) except? 0 nogil:
        if doc.tokens[index].entry != UNKNOWN:
            return mix(2, doc.tokens[index].entry)
        return Glossary.fingerprint(self, doc, index)

    cdef str _cell(self, Doc doc, Py_ssize_t index, Py_ssize_t at):
        cells = self.features(doc, index)
        return cells[at] if at < len(cells) and cells[at] not in ("", "*") else doc.surface(index)

    cdef str lemma(self, Doc doc, Py_ssize_t index):
        return self._cell(doc, index, self.lemma_at)

    cdef str reading(self, Doc doc, Py_ssize_t index):
        return to_hiragana(self._cell(doc, index, self.reading_at))

    def guess(self, str word):
        return to_hiragana(word)

    def has_own_columns(self):
        return True

    def columns_for(self, tag, str lemma, str reading):
        """JUMAN writes readings in hiragana. The others have katakana, and a pronunciation."""
        cells = [*tag.fields, *["*"] * max(self.columns, self.lemma_at + 1, self.reading_at + 1)]
        if len(tag.fields) > 4:
            reading = cells[8 if self.columns < 17 else 9] = to_katakana(reading)
        cells[self.lemma_at], cells[self.reading_at] = lemma, reading
        return tuple(cells[:max(self.columns, len(tag.fields))])


@cython.final
cdef class MecabTagger(Tagger):
    cdef Lexicon lexicon
    cdef MatrixScorer matrix
    cdef const uint16_t[::1] raw_rows
    cdef const Row* rows
    cdef const uint32_t[::1] characters, unknown_offsets
    cdef size_t known
    cdef uint16_t longest_group

    def __init__(self, arrays, tags, settings, spaced):
        cdef _FeatureGlossary glossary = _FeatureGlossary(tags)
        cdef uint16_t lefts = settings["lefts"], rights = settings["rights"]
        cdef size_t at
        cdef bint sound = True
        self.lexicon, arrays = Lexicon(arrays.section("lexicon"), tags), arrays.section("mecab")
        self.glossary, self.score_per_cost = glossary, -1.0 / <int>COST_PER_SCORE
        glossary.lines, glossary.known = Strings(arrays.section("features")), len(self.lexicon)
        glossary.columns, glossary.lemma_at, glossary.reading_at = \
            settings["columns"], settings["lemma_at"], settings["reading_at"]
        self.known, self.longest_group = glossary.known, settings["longest_group"]
        unknown = len(glossary.lines) - len(self.lexicon)
        arrays.require(lefts and rights and 0 < unknown <= MAX_UNKNOWN_ROWS, "matrix")
        self.matrix = MatrixScorer(arrays.get("matrix", "h", length=<size_t>lefts * rights), rights)
        self.raw_rows = arrays.get("rows", "H", length=4 * len(glossary.lines))
        self.rows = <const Row*>&self.raw_rows[0]
        self.characters = arrays.get("characters", "I", length=0x10000)
        self.unknown_offsets = arrays.offsets("unknown_offsets", into=unknown)
        cdef size_t tag_count = len(tags), classes = len(self.unknown_offsets) - 1
        for at in range(<size_t>len(glossary.lines)):
            sound &= (self.rows[at].left < lefts) & (self.rows[at].right < rights) \
                & (self.rows[at].tag < tag_count)
        for at in range(classes):
            sound &= self.unknown_offsets[at] < self.unknown_offsets[at + 1]
        for at in range(<size_t>0x10000):
            sound &= self.characters[at] >> 18 & 255 < classes
        arrays.require(sound, "rows")

    cdef Workspace workspace(self):
        cdef Workspace space = Workspace(self.matrix)
        space.text.is_raw = True
        return space

    cdef int fill(self, Workspace space) except -1 nogil:
        cdef Line line
        self._read(space, &line)
        cdef vector[Word]* words = &space.proposals.words
        cdef Word lead = Word(0, line.resumes[0], line.resumes[0], BOUNDARY, 0, 0, 0, 0, 0, 0)
        cdef int32_t at
        cdef size_t i
        space.lattice.extend(&lead, lead.end > 0)
        for at in range(lead.end, line.length):
            if (at - lead.end) % AHEAD == 0:
                self._preload(&line, at, min(at + <int32_t>AHEAD, line.length))
            if not space.lattice.reaches(at):
                continue
            words.clear()
            if not space.proposals.pinned.empty() and propose_pinned(at, &space.proposals):
                for i in range(words.size()):
                    self._set(&words[0][i], &line, at, words[0][i].end, words[0][i].entry)
            else:
                self._add_known(&line, at, words)
                if words.empty() or line.keys[at] >> 31 & 1:
                    self._add_unknown(&line, at, words)
            reverse(words.begin(), words.end())  # among equals, MeCab takes the first
            space.lattice.extend(words.data(), words.size())
        return 0

    cdef int _read(self, Workspace space, Line* line) except -1 nogil:
        cdef int32_t at, length = space.text.length
        cdef const Letter* letters = space.text.letters
        cdef uint64_t code
        cdef uint32_t blank = self.characters[32] & CLASS_BITS if not space.is_split else 0
        space.keys.resize(length + 1)
        space.scores.resize(length + 1)
        space.keys[length], space.scores[length] = 0, length
        for at in range(length - 1, -1, -1):
            code = code_at(space.text.source, letters[at].start_char)
            space.keys[at] = code << 32 | self.characters[code if code < 0x10000 else 0]
            space.scores[at] = space.scores[at + 1] if space.keys[at] & blank else at
        line[0] = Line(letters, space.keys.data(), space.scores.data(), length)
        return 0

    cdef void _preload(self, const Line* line, int32_t first, int32_t stop) noexcept nogil:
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
            parents[i], ends[i] = ROOT, first + i + 1
            nodes[i] = self.lexicon.trie.place(ROOT, line.keys[first + i] >> 32)
        while count:
            kept = 0
            for i in range(count):
                node, end = nodes[i], ends[i]
                goes_on = (units[node].parent == parents[i]) & (end < line.length)
                value = units[node].value * goes_on
                prefetch(self.rows + first_entry(value))
                prefetch(self.rows + stop_entry(value))
                parents[kept], ends[kept] = node, end + 1
                nodes[kept] = self.lexicon.trie.place(node * goes_on, line.keys[end] >> 32)
                prefetch(units + nodes[kept])
                kept += goes_on
            count = kept

    cdef inline void _set(self, Word* word, const Line* line, int32_t begin, int32_t end,
                          size_t row) noexcept nogil:
        """In place: copying a word that was just built stalls the processor."""
        cdef const Row* found = self.rows + row
        cdef bint is_known = row < self.known
        word.begin, word.end, word.resume, word.symbol = begin, end, line.resumes[end], 0
        word.entry = <int32_t>row if is_known else UNKNOWN
        word.flags = 0 if is_known else (row - self.known) << ROW_SHIFT
        word.cost, word.tag, word.left, word.right = found.cost, found.tag, found.left, found.right

    cdef inline int _add(self, const Line* line, int32_t begin, int32_t end, size_t row,
                         vector[Word]* words) except -1 nogil:
        words.emplace_back()
        self._set(&words.back(), line, begin, end, row)
        return 0

    cdef int _add_known(self, const Line* line, int32_t begin, vector[Word]* words) except -1 nogil:
        cdef uint32_t node = ROOT, value, entry
        cdef int32_t end = begin
        while end == begin or line.letters[end].edge != CUT:
            node, end = self.lexicon.trie.child(node, line.keys[end] >> 32), end + 1
            if node == NO_NODE:
                break
            value = self.lexicon.trie.units[node].value if line.letters[end].edge != JOINED else 0
            for entry in range(first_entry(value), stop_entry(value)):
                self._add(line, begin, end, entry, words)
        return 0

    cdef int _add_unknown(self, const Line* line, int32_t begin,
                          vector[Word]* words) except -1 nogil:
        cdef uint64_t first = line.keys[begin]
        cdef int32_t end = begin + 1, run_end = -1, _
        if first >> 30 & 1:
            run_end = end
            while line.letters[run_end].edge != CUT and run_end - end <= self.longest_group + 16 \
                    and line.keys[run_end - 1] & line.keys[run_end] & CLASS_BITS:
                run_end += 1
            if run_end - end <= self.longest_group:
                self._add_span(line, begin, run_end, words)
        for _ in range(<int32_t>(first >> 26 & 15)):
            if end == run_end:
                break
            self._add_span(line, begin, end, words)
            if line.letters[end].edge == CUT or not first & line.keys[end] & CLASS_BITS:
                break
            end += 1
        while words.empty():
            self._add_span(line, begin, end, words)
            end += 1
        return 0

    cdef inline int _add_span(self, const Line* line, int32_t begin, int32_t end,
                              vector[Word]* words) except -1 nogil:
        cdef uint32_t row, kind = line.keys[begin] >> 18 & 255
        if line.letters[end].edge != JOINED:
            for row in range(self.unknown_offsets[kind], self.unknown_offsets[kind + 1]):
                self._add(line, begin, end, self.known + row, words)
        return 0


load_tagger = MecabTagger

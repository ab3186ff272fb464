"""Reads a Doc aloud: a linear model chooses among the words of the list and the rules' readings."""

cimport cython
from cpython.ref cimport PyObject
from libc.stdint cimport int32_t, uint8_t, uint32_t
from libc.string cimport memcmp
from libcpp.vector cimport vector

from kotowari._doc.doc cimport Doc, DocReading, ReadLetter, Reader
from kotowari._learn.weights cimport WeightTable
from kotowari._lexicon.word_list cimport KANA_MASK, STARTS_LETTER, kana_of
from kotowari._readings.costs cimport OptionScorer
from kotowari._readings.search cimport (
    AS_WRITTEN, CONNECTION_IDS, Option, ReaderTables, ReadingSearch,
)
from kotowari._readings.text cimport ReaderText, TokenContext
from kotowari._text.characters cimport HIRAGANA, KATAKANA
from kotowari._text.folding cimport code_at

cdef enum:
    REUSED_LETTERS = 4096  # scratch memory that has grown past this is freed
    KATAKANA_SHIFT = 0x60
    SCORED_TOGETHER = 48  # options

# The part of a chosen option's reading that belongs to one letter.
cdef struct LetterKana:
    const uint8_t* kana  # NULL for a letter that is read as written
    int32_t size

# Letters whose options are waiting for their costs.
cdef struct WaitingSpan:
    int32_t begin
    int32_t end
    size_t option_count


@cython.final
cdef class _Workspace:
    cdef ReadingSearch search
    cdef OptionScorer scorer
    cdef vector[LetterKana] parts  # by letter
    cdef vector[WaitingSpan] spans
    cdef vector[Option] options  # of those spans

    def __init__(self, ReadingSearch search not None, OptionScorer scorer not None):
        self.search = search
        self.scorer = scorer


@cython.final
cdef class ListReader(Reader):
    cdef ReaderTables tables
    cdef WeightTable costs
    cdef object connection_costs
    cdef tuple tags
    cdef list spare
    cdef object analyze

    def __init__(self, arrays, tags, analyze=None):
        """To read another model's Docs, it has their texts cut again by its own `analyze`."""
        self.analyze = analyze
        self.tables = ReaderTables(arrays)
        self.costs = WeightTable(arrays.section("costs"), 1)
        self.connection_costs = \
            arrays.get("connection_costs", "h", length=CONNECTION_IDS * CONNECTION_IDS)
        self.tags = tuple(tags)
        self.spare = []

    cdef int read(self, list docs) except -1:
        cdef _Workspace space
        cdef vector[PyObject*] pointers, own_pointers
        cdef vector[DocReading] readings = vector[DocReading](len(docs))
        cdef vector[size_t] waiting
        cdef size_t at
        try:
            space = self.spare.pop()
        except IndexError:
            search = ReadingSearch(self.tables, self.tags, self.connection_costs)
            space = _Workspace(search, OptionScorer(self.costs))
        cdef list own = self.analyze([doc.text for doc in docs]) if self.analyze else docs
        for at in range(len(docs)):
            pointers.push_back(<PyObject*>docs[at])
            own_pointers.push_back(<PyObject*>own[at])
        # The rules need the GIL, so they get all the new notations of a batch at once.
        with nogil:
            for at in range(pointers.size()):
                if space.search.start(<Doc>own_pointers[at], pointers.size() > 1):
                    _read(space, <Doc>pointers[at], <Doc>own_pointers[at], &readings[at])
                else:
                    waiting.push_back(at)
        if not waiting.empty():
            space.search.notations.ask_rules()
            with nogil:
                for at in waiting:
                    space.search.start(<Doc>own_pointers[at])
                    _read(space, <Doc>pointers[at], <Doc>own_pointers[at], &readings[at])
        for at in range(pointers.size()):
            (<Doc>pointers[at]).keep_reading(&readings[at])
        if space.parts.capacity() < REUSED_LETTERS:
            self.spare.append(space)
        return 0


cdef int _read(_Workspace space, Doc doc, Doc own, DocReading* reading) except -1 nogil:
    """The search has started on `own`, which is `doc` as the reader's own model cuts it."""
    cdef vector[Option]* options = &space.search.options
    space.parts.assign(<size_t>space.search.text.length, LetterKana(kana=NULL, size=0))
    while space.search.next_span():
        if _has_one_reading(options[0]):
            _divide_among_letters(options.data(), space.parts.data())
            continue
        space.spans.push_back(WaitingSpan(begin=space.search.begin, end=space.search.end,
                                          option_count=options.size()))
        space.options.insert(space.options.end(), options.begin(), options.end())
        if space.options.size() >= SCORED_TOGETHER:
            _choose(space)
    _choose(space)
    if own is not doc:
        space.search.text.divide(doc)
    return _divide_among_tokens(space.search.text, space.parts, reading)


cdef int _choose(_Workspace space) except -1 nogil:
    """Read the spans that are waiting."""
    cdef const Option* options = space.options.data()
    cdef WaitingSpan span
    cdef size_t i
    space.scorer.add_costs(space.search.text, space.options.data(), space.options.size())
    for span in space.spans:
        space.search.find_best_of(options, span.option_count, span.begin, span.end)
        for i in range(space.search.path.words.size()):
            _divide_among_letters(options + space.search.path.words[i].entry, space.parts.data())
        options += span.option_count
    space.spans.clear()
    space.options.clear()
    return 0


cdef inline bint _has_one_reading(const vector[Option]& options) noexcept nogil:
    cdef const Option* first = &options[0]
    cdef size_t i
    for i in range(1, options.size()):
        if options[i].begin != first.begin or options[i].end != first.end:
            return False
        if not first.reading_size or options[i].reading_size != first.reading_size \
                or memcmp(options[i].reading, first.reading, first.reading_size):
            return False
    return True


cdef void _divide_among_letters(const Option* option, LetterKana* parts) noexcept nogil:
    cdef int32_t byte, at = option.begin - 1
    if option.profile.role == AS_WRITTEN:
        return
    for byte in range(option.reading_size):
        if (not byte or option.reading[byte] & STARTS_LETTER) and at + 1 < option.end:
            at += 1
            parts[at].kana = option.reading + byte
        parts[at].size += 1


cdef int _divide_among_tokens(ReaderText text, const vector[LetterKana]& parts,
                              DocReading* reading) except -1 nogil:
    """A token that no option has read gets no letters, and its decoder then reads it."""
    cdef const TokenContext* token
    cdef int32_t number, at, byte
    cdef bint is_read
    reading.first_letters.reserve(text.tokens.size())
    reading.letters.reserve(text.length + 1)
    reading.kana.reserve(2 * text.length)
    for number in range(1, <int32_t>text.tokens.size() - 1):
        token = &text.tokens[number]
        reading.first_letters.push_back(reading.letters.size())
        is_read = False
        for at in range(token.begin, token.end):
            is_read |= parts[at].kana != NULL
        if not is_read or token.has_own_reading:
            continue
        for at in range(token.begin, token.end):
            reading.letters.push_back(
                ReadLetter(start_char=text.letters[at].start_char, first_kana=reading.kana.size())
            )
            if parts[at].kana == NULL:
                reading.kana.push_back(_as_written(text, at))
            for byte in range(parts[at].size):
                if parts[at].kana[byte] & KANA_MASK:
                    reading.kana.push_back(kana_of(parts[at].kana[byte]))
    reading.first_letters.push_back(reading.letters.size())
    reading.letters.push_back(ReadLetter(start_char=0, first_kana=reading.kana.size()))
    return 0


cdef inline uint32_t _as_written(ReaderText text, int32_t at) noexcept nogil:
    cdef uint32_t code = text.unnormalised[at]
    if text.letters[at].script != HIRAGANA and text.letters[at].script != KATAKANA:
        return code_at(text.folded.source, text.letters[at].start_char)
    return code - KATAKANA_SHIFT if 0x30A1 <= code <= 0x30F6 else code

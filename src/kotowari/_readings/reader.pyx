"""Reads a Doc aloud: a linear model chooses among the words of the list and the rules' readings."""

cimport cython
from cpython.ref cimport PyObject
from libc.stdint cimport int16_t, int32_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport Doc, DocReading, ReadLetter, Reader
from kotowari._learn.weights cimport WeightTable
from kotowari._lexicon.word_list cimport KANA_MASK, STARTS_LETTER, kana_of
from kotowari._readings.features cimport (
    GENERAL_KEYS, OPTION_KEYS, context_keys, general_keys, word_key,
)
from kotowari._readings.search cimport (
    AS_WRITTEN, CONNECTION_IDS, Option, ReaderTables, ReadingSearch,
)
from kotowari._readings.text cimport ReaderText, TokenContext
from kotowari._text.characters cimport HIRAGANA, KATAKANA
from kotowari._text.folding cimport code_at

cdef enum:
    REUSED_LETTERS = 4096  # scratch memory that has grown past this is freed
    KATAKANA_SHIFT = 0x60

# The part of a chosen option's reading that belongs to one letter.
cdef struct LetterKana:
    const uint8_t* kana  # NULL for a letter that is read as written
    int32_t size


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
        cdef ReadingSearch search
        cdef vector[PyObject*] pointers, own_pointers
        cdef vector[DocReading] readings = vector[DocReading](len(docs))
        cdef vector[LetterKana] parts
        cdef int32_t longest = 0
        cdef size_t at
        try:
            search = self.spare.pop()
        except IndexError:
            search = ReadingSearch(self.tables, self.tags, self.connection_costs)
        cdef list own = self.analyze([doc.text for doc in docs]) if self.analyze else docs
        for at in range(len(docs)):
            pointers.push_back(<PyObject*>docs[at])
            own_pointers.push_back(<PyObject*>own[at])
        with nogil:
            for at in range(pointers.size()):
                self._choose(search, <Doc>own_pointers[at], &parts)
                if own_pointers[at] != pointers[at]:
                    search.text.divide(<Doc>pointers[at])
                _divide_among_tokens(search.text, parts, &readings[at])
                longest = max(longest, search.text.length)
        for at in range(pointers.size()):
            (<Doc>pointers[at]).keep_reading(&readings[at])
        if longest < REUSED_LETTERS:
            self.spare.append(search)
        return 0

    cdef int _choose(self, ReadingSearch search, Doc doc,
                     vector[LetterKana]* parts) except -1 nogil:
        cdef size_t i
        search.start(doc)
        parts.assign(<size_t>search.text.length, LetterKana(kana=NULL, size=0))
        while search.next_span():
            if search.options.size() == 1:
                _divide_among_letters(&search.options[0], parts.data())
                continue
            self._set_costs(search)
            search.find_best()
            for i in range(search.path.words.size()):
                _divide_among_letters(&search.options[search.path.words[i].entry], parts.data())
        return 0

    cdef void _set_costs(self, ReadingSearch search) noexcept nogil:
        cdef uint64_t keys[OPTION_KEYS]
        cdef const int16_t* slots[OPTION_KEYS]
        cdef size_t used
        cdef Option* option
        cdef uint64_t word
        cdef int32_t reach = search.begin
        cdef size_t i, count = search.options.size()
        cdef bint has_rivals
        for i in range(count):
            option = &search.options[i]
            has_rivals = option.begin < reach or (i + 1 < count and option[1].begin < option.end)
            reach = max(reach, option.end)
            if not has_rivals:
                continue
            word = word_key(search.text, option)
            general_keys(search.text, option, word, keys)
            used = GENERAL_KEYS
            if self.costs.row(keys[0])[0]:  # a word without a weight has none in context either
                context_keys(search.text, option, word, keys + used)
                used = OPTION_KEYS
            self.costs.find(keys, used, slots)
            option.cost += self.costs.total(keys, used, slots)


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

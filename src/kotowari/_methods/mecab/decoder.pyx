"""Gives a token the features of its row in an imported dictionary, as they were written."""

from libc.stdint cimport int32_t, uint64_t

from kotowari._doc.doc cimport UNKNOWN
from kotowari._store.hashing cimport mix

from kotowari._formats.mecab import split_features
from kotowari._text.kana import to_hiragana, to_katakana

cdef enum:
    JUMAN_TAG_FIELDS = 4
    UNIDIC_COLUMNS = 17  # or more
    IPADIC_PRONUNCIATION_AT = 8
    UNIDIC_PRONUNCIATION_AT = 9


cdef class MecabDecoder(FeatureDecoder):
    def __init__(self, arrays, tags, settings, size_t known_rows):
        super().__init__(tags)
        self.lines = Strings(arrays)
        self.known_rows = known_rows
        self.columns = settings["columns"]
        self.lemma_at = settings["lemma_at"]
        self.reading_at = settings["reading_at"]

    cdef size_t _row(self, Doc doc, Py_ssize_t index) noexcept:
        cdef int32_t entry = doc.tokens[index].entry
        if entry == UNKNOWN:
            return self.known_rows + (doc.tokens[index].flags >> ROW_SHIFT)
        return entry

    cdef str feature_line(self, Doc doc, Py_ssize_t index):
        return self.lines.at(self._row(doc, index))

    cdef tuple features(self, Doc doc, Py_ssize_t index):
        return tuple(split_features(self.feature_line(doc, index)))

    cdef uint64_t cache_key(self, Doc doc, Py_ssize_t index) except? 0 nogil:
        if doc.tokens[index].entry != UNKNOWN:
            return mix(2, doc.tokens[index].entry)
        return FeatureDecoder.cache_key(self, doc, index)

    cdef str _cell(self, Doc doc, Py_ssize_t index, Py_ssize_t at):
        cells = self.features(doc, index)
        return cells[at] if at < len(cells) and cells[at] not in ("", "*") else doc.surface(index)

    cdef str lemma(self, Doc doc, Py_ssize_t index):
        return self._cell(doc, index, self.lemma_at)

    cdef str reading(self, Doc doc, Py_ssize_t index):
        return to_hiragana(self._cell(doc, index, self.reading_at))

    def guess_reading(self, str word):
        return to_hiragana(word)

    def has_own_columns(self):
        return True

    def columns_for(self, tag, str lemma, str reading):
        """JUMAN writes readings in hiragana. The others have katakana, and a pronunciation."""
        cells = [*tag.fields, *["*"] * max(self.columns, self.lemma_at + 1, self.reading_at + 1)]
        if len(tag.fields) > JUMAN_TAG_FIELDS:
            reading = to_katakana(reading)
            if self.columns < UNIDIC_COLUMNS:
                cells[IPADIC_PRONUNCIATION_AT] = reading
            else:
                cells[UNIDIC_PRONUNCIATION_AT] = reading
        cells[self.lemma_at] = lemma
        cells[self.reading_at] = reading
        return tuple(cells[:max(self.columns, len(tag.fields))])

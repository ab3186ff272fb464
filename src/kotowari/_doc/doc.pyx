"""A Doc owns the text and an array of structs. A Token or a Span is a place in a Doc.

Pickles name this module, with `listed_doc`, `wrapped_doc`, `_token` and `_span`. So those must
stay, and the files of Token and Span are included here, not compiled apart.
"""

cimport cython
from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_FromKindAndData

from kotowari._store.hashing cimport mix
from kotowari._text.folding cimport Source, code_at, source_of
from kotowari._text.sentences cimport find_sentence_ends
from kotowari._text.slices cimport slice_of

from collections.abc import Sequence

cdef enum:
    STRUCTURE = STARTS_SENTENCE | STARTS_BUNSETSU

include "token.pxi"
include "span.pxi"


cdef class Reader:
    """Chooses the readings of a whole Doc at once, when the first of them is asked for."""

    cdef int read(self, list docs) except -1:
        """Call `keep_reading` on each."""
        raise NotImplementedError


cdef int read_aloud(list docs) except -1:
    """Have the model's Reader, if it has one, read these Docs of one model together."""
    if docs and (open_reader := (<Doc>docs[0]).decoder.open_reader) is not None:
        (<Reader?>open_reader()).read(docs)
    return 0


cdef class FeatureDecoder:
    """Makes the strings of tokens when they are asked for. By default both are the surface."""

    def __init__(self, tags):
        self.tags = tuple(tags)

    cdef str lemma(self, Doc doc, Py_ssize_t index):
        return doc.surface(index)

    cdef str reading(self, Doc doc, Py_ssize_t index):
        """Of a token that no Reader has read."""
        return doc.surface(index)

    cdef bint has_given_reading(self, Doc doc, Py_ssize_t index) noexcept nogil:
        """Whether the user gave the token's reading, so that a Reader must leave it alone."""
        return False

    cdef NameClass name_class(self, Doc doc, Py_ssize_t index) noexcept nogil:
        return NO_NAME

    cdef tuple letter_readings(self, Doc doc, Py_ssize_t index):
        """The pieces of a token's surface with their readings, or None if they are not known."""
        if not doc.is_read(index):
            return None
        cdef uint32_t at, end, stop = doc.aloud.first_letters[index + 1]
        pieces = []
        for at in range(doc.aloud.first_letters[index], stop):
            end = doc.tokens[index].end_char
            if at + 1 < stop:
                end = doc.aloud.letters[at + 1].start_char
            spelling = doc.text[doc.aloud.letters[at].start_char:end]
            pieces.append((spelling, doc.kana_between(at, at + 1)))
        return tuple(pieces)

    cdef tuple features(self, Doc doc, Py_ssize_t index):
        tag = self.tags[doc.tokens[index].tag]
        return self.columns_for(tag, self.lemma(doc, index), doc.reading(index))

    def has_own_columns(self):
        return False

    def columns_for(self, tag, str lemma, str reading):
        return (*tag.fields, lemma, reading)

    cdef str feature_line(self, Doc doc, Py_ssize_t index):
        """The features as CSV."""
        cdef tuple cells = self.features(doc, index)
        cdef str line = ",".join(cells)
        if line.count(",") < len(cells) and '"' not in line:
            return line
        return ",".join([
            '"' + cell.replace('"', '""') + '"' if "," in cell or '"' in cell else cell
            for cell in cells
        ])

    cdef void preload(self, Doc doc) noexcept nogil:
        """Start loading what `cache_key` will read for a Doc."""

    cdef uint64_t cache_key(self, Doc doc, Py_ssize_t index) except? 0 nogil:
        """A hash of all that a token's strings depend on, but for what a Reader chose."""
        cdef const TokenData* token = &doc.tokens[index]
        cdef uint64_t key = <uint64_t>token.entry << 32 | token.tag << 16 | token.flags & ~STRUCTURE
        return hash_text(key, doc.source, token.start_char, token.end_char)

    def guess_reading(self, str word):
        """The reading of a word that has no entry."""
        return word


cdef class _ListedDecoder(FeatureDecoder):
    """For a Doc that has no model behind it."""

    cdef list lemmas, readings
    cdef object letters  # each token's `letter_readings`, or None
    cdef object normalized  # each token's, or None if they follow from its lemma
    cdef object feats  # each token's, or None if none has any
    cdef object columns  # each token's features, or None if they follow from its tag

    cdef str lemma(self, Doc doc, Py_ssize_t index):
        return self.lemmas[index]

    cdef str reading(self, Doc doc, Py_ssize_t index):
        return self.readings[index]

    cdef tuple letter_readings(self, Doc doc, Py_ssize_t index):
        return self.letters[index] if self.letters else None

    def has_own_columns(self):
        return bool(self.columns)

    cdef tuple features(self, Doc doc, Py_ssize_t index):
        return self.columns[index] if self.columns else FeatureDecoder.features(self, doc, index)


@cython.final
cdef class _WrappedDecoder(FeatureDecoder):
    """For a Doc over hard-wrapped text. Its strings are those of the Doc of the joined lines."""

    cdef Doc joined

    cdef str lemma(self, Doc doc, Py_ssize_t index):
        return self.joined.decoder.lemma(self.joined, index)

    cdef str reading(self, Doc doc, Py_ssize_t index):
        return self.joined.reading(index)

    cdef tuple features(self, Doc doc, Py_ssize_t index):
        return self.joined.decoder.features(self.joined, index)

    cdef str feature_line(self, Doc doc, Py_ssize_t index):
        return self.joined.decoder.feature_line(self.joined, index)


cdef inline Doc _joined(Doc doc):
    if isinstance(doc.decoder, _WrappedDecoder):
        return (<_WrappedDecoder>doc.decoder).joined
    return doc


def wrapped_doc(Doc joined not None, str text not None, spans):
    """The analysis `joined` over the text as it was wrapped, where its tokens have these spans."""
    if text == joined.text:
        return joined
    cdef _WrappedDecoder decoder = _WrappedDecoder(joined.decoder.tags)
    cdef Doc doc = new_doc(text, decoder)
    cdef vector[uint32_t] ends
    cdef size_t at
    decoder.joined = joined
    doc.score = joined.score
    doc.tokens = joined.tokens
    doc.copy_parse(joined)
    for at, (start, end) in zip(range(doc.tokens.size()), spans, strict=True):
        if not 0 <= start < end <= len(text):
            raise IndexError("a token lies outside the text")
        doc.tokens[at].start_char, doc.tokens[at].end_char = start, end
    joined.sentence_ends(&ends)  # in `text`, each line break would end one
    for at in range(ends.size()):
        doc.tokens[ends[at - 1] if at else 0].flags |= STARTS_SENTENCE
    return doc


cdef uint64_t hash_text(uint64_t key, Source text, Py_ssize_t start, Py_ssize_t end) noexcept nogil:
    cdef Py_ssize_t at
    for at in range(max(start, 0), min(end, <Py_ssize_t>text.length)):
        key = (key ^ key >> 29) * 0x9E3779B97F4A7C15ULL + code_at(text, at)
    key = (key ^ key >> 29) * 0xD6E8FEB86659FD93ULL
    return key ^ key >> 32


cdef Doc new_doc(str text, FeatureDecoder decoder):
    cdef Doc doc = Doc.__new__(Doc)
    doc.text = text
    doc.source = source_of(text)
    doc.decoder = decoder
    return doc


def listed_doc(str text, rows, double score=0, arcs=None, features=None, letters=None,
               normalized=None, feats=None, entities=None):
    """A Doc from rows of (start, end, tag, lemma, reading, is_unknown, flags).

    A parsed one has for each token an arc: (the distance to its head, its relation). An entity is
    (its first token, the token after its last, its label).
    """
    cdef _ListedDecoder decoder = _ListedDecoder(())
    cdef Doc doc = new_doc(text, decoder)
    decoder.lemmas = []
    decoder.readings = []
    decoder.columns = features
    decoder.letters = letters
    decoder.normalized = normalized
    decoder.feats = feats
    tag_ids = {}
    for start, end, tag, lemma, reading, is_unknown, flags in rows:
        tag_id = tag_ids.setdefault(tag, len(tag_ids))
        doc.tokens.push_back(TokenData(start_char=start, end_char=end,
                                       entry=UNKNOWN if is_unknown else 0, tag=tag_id, flags=flags))
        decoder.lemmas.append(lemma)
        decoder.readings.append(reading)
    decoder.tags = tuple(tag_ids)
    doc.score = score
    if arcs is not None:
        relation_ids = {}
        for head_offset, relation in arcs:
            if not 0 <= <Py_ssize_t>doc.arcs.size() + head_offset < len(doc):
                raise IndexError("a head lies outside the Doc")
            relation_id = relation_ids.setdefault(relation, len(relation_ids))
            doc.arcs.push_back(Arc(head_offset=head_offset, relation=relation_id))
        doc.arcs.resize(doc.tokens.size())
        doc.relations = tuple(relation_ids)
    if entities is not None:
        type_ids = {}
        doc.entity_tags.resize(doc.tokens.size())
        for first, stop, label in entities:
            kind = type_ids.setdefault(label, len(type_ids))
            for at in range(len(doc))[first:stop]:
                doc.entity_tags[at] = entity_tag(kind, at == first)
        doc.entity_labels = tuple(type_ids)
    return doc


cdef class Doc:
    """The analysis of one text: a sequence of Token.

    It comes from an Analyzer, and calling the class raises TypeError. It never changes, and it
    pickles without its model. An index out of range raises IndexError, and a slice is a list.

    >>> doc = kotowari.load("ja")("東京に行った。")
    >>> len(doc), doc[0].surface, [token.pos for token in doc[1:3]]
    (4, '東京', ['助詞', '動詞'])
    """

    def __init__(self):
        raise TypeError("a Doc comes from an analyser: kotowari.load('ja')(text)")

    def __len__(self):
        return self.tokens.size()

    def __getitem__(self, index):
        return _token_or_slice(self, range(self.tokens.size()), index)

    def __iter__(self):
        return _tokens(self, 0, self.tokens.size())

    def __repr__(self):
        return f"Doc({[token.surface for token in self]!r})"

    def __eq__(self, other):
        if not isinstance(other, Doc):
            return NotImplemented
        return self.text == other.text and self._rows() == other._rows() \
            and self._arcs() == other._arcs() and self._entity_rows() == other._entity_rows()

    def __hash__(self):
        return hash(self.text)

    def __reduce__(self):
        if _joined(self) is not self:
            return wrapped_doc, (_joined(self), self.text, self._spans())
        extras = self._arcs(), self._own_columns(), self._letter_readings(), self._normalized()
        extras += self._feats(), self._entity_rows()
        return listed_doc, (self.text, self._rows(), self.score, *extras)

    @property
    def _joined(self):
        """The Doc that was analysed: this one, unless its text was unwrapped."""
        return _joined(self)

    def _with_joined(self, Doc joined not None):
        """Another analysis of the words of `_joined`, over this Doc's text."""
        return joined if _joined(self) is self else wrapped_doc(joined, self.text, self._spans())

    def _spans(self):
        return [(token.start_char, token.end_char) for token in self.tokens]

    def _normalized(self):
        return [token.normalized for token in self]

    def _feats(self):
        feats = [token._feats for token in self]
        return feats if any(feats) else None

    def _letter_readings(self):
        letters = [token._letter_readings for token in self]
        return letters if any(letters) else None

    def _rows(self):
        return [_row(token) for token in self]

    def _own_columns(self):
        return [token.features for token in self] if self.decoder.has_own_columns() else None

    def _token_bytes(self):
        return (<const char*>self.tokens.data())[:self.tokens.size() * sizeof(TokenData)]

    def _has_tags(self, tags):
        return self.decoder.tags == tags

    def _with_tags(self, tags, FeatureDecoder decoder=None):
        """A copy whose tokens have these of the decoder's tags. Any trees stay as they are.

        A new `decoder` is given the old entries, so it must not be one that looks them up.
        """
        cdef Doc copy = new_doc(self.text, self.decoder if decoder is None else decoder)
        cdef size_t at
        copy.score = self.score
        copy.tokens = self.tokens
        copy.copy_parse(self)
        valid_tags = range(len(copy.decoder.tags))
        for at in range(self.tokens.size()):
            copy.tokens[at].tag = valid_tags[tags[at]]
        return copy

    def _with_tokens(self, tokens):
        """A copy in which each of `tokens`, from a Doc of the same words, replaces its own."""
        rows = self._rows()
        columns = self._own_columns()
        letters = self._letter_readings()
        normalized = self._normalized()
        feats = [token._feats for token in self]
        for token in tokens:
            feats[token.index] = token._feats
            rows[token.index] = _row(token)
            normalized[token.index] = token.normalized
            if letters:
                letters[token.index] = token._letter_readings
            if columns:
                columns[token.index] = token.features
        return listed_doc(self.text, rows, self.score, self._arcs(), columns, letters, normalized,
                          feats, self._entity_rows())

    @property
    def _is_parsed(self):
        return self.relations is not None

    def _arcs(self):
        if self.relations is None:
            return None
        return [(arc.head_offset, self.relations[arc.relation]) for arc in self.arcs]

    @property
    def _has_entities(self):
        """Whether a parser has looked for them, even if it found none."""
        return not self.entity_tags.empty()

    def _entity_rows(self):
        if self.entity_tags.empty():
            return None
        return [(each[0].index, each[0].index + len(each), each.label) for each in self.entities]

    def _repr_svg_(self):
        return _picture(self, _joined(self).sentences)

    @property
    def accepted(self):
        """False if the model has no analysis of some sentence, whose tags are then empty.

        Only a Markov model can make it false.

        >>> kotowari.load("ja")("猫が鳴いた。").accepted
        True
        """
        return all([token.tag for token in self])

    @property
    def sentences(self):
        """The sentences, as a list of Span.

        >>> kotowari.load("ja")("雨だ。傘を買う。").sentences
        [Span('雨だ。'), Span('傘を買う。')]
        """
        cdef vector[uint32_t] ends
        self.sentence_ends(&ends)
        return [_span(self, ends[at - 1] if at else 0, ends[at]) for at in range(ends.size())]

    @property
    def bunsetsu(self):
        """The bunsetsu, as a list of Span. It is empty unless a parser has found them.

        >>> kotowari.load("ja").parse("猫が鳴いた。").bunsetsu
        [Span('猫が'), Span('鳴いた。')]
        """
        return _bunsetsu(self, 0, self.tokens.size())

    @property
    def entities(self):
        """The named entities, as a list of Span with a `label`. Only `parse` finds them.

        >>> doc = kotowari.load("ja").parse("田中さんは京都に住む。")
        >>> [(entity.text, entity.label) for entity in doc.entities]
        [('田中', 'PERSON'), ('京都', 'LOCATION')]
        """
        return _entities(self, 0, self.tokens.size())

    cdef int copy_parse(self, Doc parsed) except -1:
        """Take the arcs and the entities of a Doc that has the same words."""
        self.arcs, self.relations = parsed.arcs, parsed.relations
        self.entity_tags, self.entity_labels = parsed.entity_tags, parsed.entity_labels
        return 0

    cdef int sentence_ends(self, vector[uint32_t]* ends) except -1:
        cdef size_t at
        cdef size_t size = self.tokens.size()
        if not size or not self.tokens[0].flags & STARTS_SENTENCE:
            return find_sentence_ends(self.source, <const uint32_t*>self.tokens.data(),
                                      sizeof(TokenData) // sizeof(uint32_t), size, ends)
        for at in range(1, size + 1):
            if at == size or self.tokens[at].flags & STARTS_SENTENCE:
                ends.push_back(at)
        return 0

    cdef str reading(self, Py_ssize_t index):
        if not self.is_read(index):
            return self.decoder.reading(self, index)
        return self.kana_between(self.aloud.first_letters[index],
                                 self.aloud.first_letters[index + 1])

    cdef bint is_read(self, Py_ssize_t index) except -1:
        """Whether the model has a Reader, and that has a reading for this token."""
        if self.decoder.open_reader is None:
            return False
        with cython.critical_section(self):
            is_waiting = self.aloud.first_letters.empty()
        if is_waiting:
            read_aloud([self])
        return self.was_read(index)

    cdef str kana_between(self, uint32_t first_letter, uint32_t stop_letter):
        cdef uint32_t first = self.aloud.letters[first_letter].first_kana
        return PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, self.aloud.kana.data() + first,
                                         self.aloud.letters[stop_letter].first_kana - first)

    cdef void keep_reading(self, DocReading* reading) noexcept:
        """Another thread may have read this Doc meanwhile, and may be using that reading."""
        with cython.critical_section(self):
            if self.aloud.first_letters.empty():
                self.aloud.letters.swap(reading.letters)
                self.aloud.kana.swap(reading.kana)
                self.aloud.first_letters.swap(reading.first_letters)

    cdef uint64_t cache_key(self, Py_ssize_t index) except? 0 nogil:
        """A hash of all that a token's strings depend on. Call `read_aloud` first."""
        cdef uint64_t key = self.decoder.cache_key(self, index)
        cdef uint32_t at, first, stop
        if not self.was_read(index):
            return key
        first, stop = self.aloud.first_letters[index], self.aloud.first_letters[index + 1]
        for at in range(self.aloud.letters[first].first_kana, self.aloud.letters[stop].first_kana):
            key = mix(key, self.aloud.kana[at])
        return mix(key, stop - first)

    cdef str surface(self, Py_ssize_t index):
        cdef const TokenData* token = &self.tokens[index]
        return slice_of(self.text, token.start_char, token.end_char)


cdef object _picture(Doc doc, sentences):
    from kotowari._doc.picture import draw_svg

    return None if doc.relations is None else draw_svg(sentences)


cdef tuple _row(Token token):
    """A token as `listed_doc` takes it."""
    flags = token.doc.tokens[token.index].flags & STRUCTURE
    return token.start, token.end, token._tag, token.lemma, token.reading, token.is_unknown, flags


Sequence.register(Doc)
Sequence.register(Span)

"""A Doc owns the text and an array of structs. Tokens and spans are views of it."""

cimport cython

from kotowari._text.folding cimport Source, code_at, source_of
from kotowari._text.sentences cimport find_sentence_ends
from kotowari._text.slices cimport slice_of

from collections.abc import Sequence

cdef enum:
    STRUCTURE = STARTS_SENTENCE | STARTS_BUNSETSU


cdef class Glossary:
    """Makes the strings of tokens when they are asked for. By default both are the surface."""

    def __init__(self, tags):
        self.tags = tuple(tags)

    cdef str lemma(self, Doc doc, Py_ssize_t index):
        return doc.surface(index)

    cdef str reading(self, Doc doc, Py_ssize_t index):
        return doc.surface(index)

    cdef tuple features(self, Doc doc, Py_ssize_t index):
        tag = self.tags[doc.tokens[index].tag]
        return self.columns_for(tag, self.lemma(doc, index), self.reading(doc, index))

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
        """Start loading what the fingerprints of a Doc will read."""

    cdef uint64_t fingerprint(self, Doc doc, Py_ssize_t index) except? 0 nogil:
        """A hash of all that a token's strings depend on."""
        cdef const TokenData* token = &doc.tokens[index]
        cdef uint64_t key = <uint64_t>token.entry << 32 | token.tag << 16 | token.flags & ~STRUCTURE
        return hash_text(key, doc.source, token.start_char, token.end_char)

    def guess(self, str word):
        """The reading of a word that has no entry."""
        return word


cdef class _ListedGlossary(Glossary):
    """For a Doc that has no model behind it."""

    cdef list lemmas, readings
    cdef object columns  # or None

    cdef str lemma(self, Doc doc, Py_ssize_t index):
        return self.lemmas[index]

    cdef str reading(self, Doc doc, Py_ssize_t index):
        return self.readings[index]

    def has_own_columns(self):
        return bool(self.columns)

    cdef tuple features(self, Doc doc, Py_ssize_t index):
        return self.columns[index] if self.columns else Glossary.features(self, doc, index)


cdef uint64_t hash_text(uint64_t key, Source text, Py_ssize_t start, Py_ssize_t end) noexcept nogil:
    cdef Py_ssize_t at
    for at in range(max(start, 0), min(end, <Py_ssize_t>text.length)):
        key = (key ^ key >> 29) * 0x9E3779B97F4A7C15ULL + code_at(text, at)
    key = (key ^ key >> 29) * 0xD6E8FEB86659FD93ULL
    return key ^ key >> 32


cdef Doc new_doc(str text, Glossary glossary):
    cdef Doc doc = Doc.__new__(Doc)
    doc.text, doc.source = text, source_of(text)
    doc.glossary = glossary
    return doc


def listed_doc(str text, rows, double score=0, arcs=None, features=None):
    """A Doc from rows of (start, end, tag, lemma, reading, is_unknown, flags).

    A parsed one has for each token an arc: (the distance to its head, its relation).
    """
    cdef _ListedGlossary glossary = _ListedGlossary(())
    cdef Doc doc = new_doc(text, glossary)
    glossary.lemmas, glossary.readings, tag_ids = [], [], {}
    for start, end, tag, lemma, reading, is_unknown, flags in rows:
        tag_id = tag_ids.setdefault(tag, len(tag_ids))
        doc.tokens.push_back(TokenData(start, end, UNKNOWN if is_unknown else 0, tag_id, flags))
        glossary.lemmas.append(lemma)
        glossary.readings.append(reading)
    glossary.tags = tuple(tag_ids)
    doc.score, glossary.columns = score, features
    if arcs is not None:
        relation_ids = {}
        for reach, relation in arcs:
            if not 0 <= <Py_ssize_t>doc.arcs.size() + reach < len(doc):
                raise IndexError("a head lies outside the Doc")
            doc.arcs.push_back(Arc(reach, relation_ids.setdefault(relation, len(relation_ids))))
        doc.arcs.resize(doc.tokens.size())
        doc.relations = tuple(relation_ids)
    return doc


cdef class Doc:
    """The analysis of one text: a sequence of Token."""

    def __init__(self):
        raise TypeError("a Doc comes from an analyser: kotowari.load('ja')(text)")

    def __len__(self):
        return self.tokens.size()

    def __getitem__(self, index):
        return _pick(self, range(self.tokens.size()), index)

    def __iter__(self):
        return _tokens(self, 0, self.tokens.size())

    def __repr__(self):
        return f"Doc({[token.surface for token in self]!r})"

    def __eq__(self, other):
        if not isinstance(other, Doc):
            return NotImplemented
        return self.text == other.text and self._rows() == other._rows() \
            and self._arcs() == other._arcs()

    def __hash__(self):
        return hash(self.text)

    def __reduce__(self):
        features = [token.features for token in self] if self.glossary.has_own_columns() else None
        return listed_doc, (self.text, self._rows(), self.score, self._arcs(), features)

    def _rows(self):
        return [
            (t.start, t.end, t._tag, t.lemma, t.reading, t.is_unknown,
             self.tokens[t.index].flags & STRUCTURE)
            for t in self
        ]

    def _token_bytes(self):
        return (<const char*>self.tokens.data())[:self.tokens.size() * sizeof(TokenData)]

    def _with_tags(self, tags):
        """A copy with these of the glossary's tags, and no trees."""
        cdef Doc copy = new_doc(self.text, self.glossary)
        cdef size_t at
        copy.tokens, copy.score = self.tokens, self.score
        for at in range(self.tokens.size()):
            copy.tokens[at].tag = range(len(self.glossary.tags))[tags[at]]
            copy.tokens[at].flags = self.tokens[at].flags & ~STARTS_BUNSETSU
        return copy

    def _has_tags(self, tags):
        return self.glossary.tags == tags

    def _arcs(self):
        if self.relations is None:
            return None
        return [(arc.reach, self.relations[arc.relation]) for arc in self.arcs]

    def _repr_svg_(self):
        return _picture(self, self.sentences)

    @property
    def accepted(self):
        """False if the model has no analysis of some sentence, whose tags are then empty."""
        return all([token.tag for token in self])

    @property
    def sentences(self):
        """The sentences, as a list of Span."""
        cdef vector[uint32_t] ends
        self.sentence_ends(&ends)
        return [_span(self, ends[at - 1] if at else 0, ends[at]) for at in range(ends.size())]

    @property
    def bunsetsu(self):
        """The bunsetsu, as a list of Span. It is empty unless a parser has found them."""
        return _bunsetsu(self, 0, self.tokens.size())

    cdef int sentence_ends(self, vector[uint32_t]* ends) except -1:
        cdef size_t at, size = self.tokens.size()
        if not size or not self.tokens[0].flags & STARTS_SENTENCE:
            return find_sentence_ends(self.source, <const uint32_t*>self.tokens.data(),
                                      sizeof(TokenData) // sizeof(uint32_t), size, ends)
        for at in range(1, size + 1):
            if at == size or self.tokens[at].flags & STARTS_SENTENCE:
                ends.push_back(at)
        return 0

    cdef str surface(self, Py_ssize_t index):
        cdef const TokenData* token = &self.tokens[index]
        return slice_of(self.text, token.start_char, token.end_char)


@cython.final
@cython.no_gc
@cython.freelist(16)
cdef class Token:
    """One word of a Doc."""

    cdef Doc doc
    cdef readonly Py_ssize_t index

    def __init__(self):
        raise TypeError("a Token comes from a Doc")

    @property
    def surface(self):
        return self.doc.surface(self.index)

    @property
    def start(self):
        return self.doc.tokens[self.index].start_char

    @property
    def end(self):
        return self.doc.tokens[self.index].end_char

    @property
    def _tag(self):
        return _tag_of(self)

    @property
    def pos(self):
        return (<tuple>_tag_of(self))[0]

    @property
    def tag(self):
        return (<tuple>_tag_of(self))[1]

    @property
    def lemma(self):
        return self.doc.glossary.lemma(self.doc, self.index)

    @property
    def reading(self):
        return self.doc.glossary.reading(self.doc, self.index)

    @property
    def features(self):
        """The columns that `-f mecab` prints."""
        return self.doc.glossary.features(self.doc, self.index)

    @property
    def _feature_line(self):
        return self.doc.glossary.feature_line(self.doc, self.index)

    @property
    def is_unknown(self):
        return self.doc.tokens[self.index].entry == UNKNOWN

    @property
    def head(self):
        """The Token that this one depends on; None for a root, and in a Doc that is not parsed."""
        if self.doc.relations is None or not self.doc.arcs[self.index].reach:
            return None
        return _token(self.doc, self.index + self.doc.arcs[self.index].reach)

    @property
    def relation(self):
        """How it depends on its head; None in a Doc that is not parsed."""
        if self.doc.relations is None:
            return None
        return self.doc.relations[self.doc.arcs[self.index].relation]

    def __str__(self):
        return self.surface

    def __repr__(self):
        return f"Token({self.surface!r}, {self.tag!r})"

    def __eq__(self, other):
        if not isinstance(other, Token):
            return NotImplemented
        return self.doc is (<Token>other).doc and self.index == (<Token>other).index

    def __hash__(self):
        return hash((id(self.doc), self.index))

    def __reduce__(self):
        return _token, (self.doc, self.index)


@cython.final
cdef class Span:
    """Neighbouring tokens of a Doc, such as a sentence. It is never empty."""

    cdef Doc doc
    cdef Py_ssize_t first, stop

    def __init__(self):
        raise TypeError("a Span comes from a Doc")

    @property
    def start(self):
        return self.doc.tokens[self.first].start_char

    @property
    def end(self):
        return self.doc.tokens[self.stop - 1].end_char

    @property
    def text(self):
        return self.doc.text[self.start:self.end]

    @property
    def bunsetsu(self):
        return _bunsetsu(self.doc, self.first, self.stop)

    @property
    def head(self):
        """The bunsetsu that this one depends on, or None."""
        head = self._top().head
        if head is None:
            return None
        cdef Py_ssize_t first = head.index, stop = first + 1
        while first and not self.doc.tokens[first].flags & STRUCTURE:
            first -= 1
        while stop < len(self.doc) and not self.doc.tokens[stop].flags & STRUCTURE:
            stop += 1
        return _span(self.doc, first, stop)

    @property
    def relation(self):
        return self._top().relation

    def _top(self):
        """The last token whose head is not inside the span."""
        cdef Py_ssize_t at = self.stop - 1
        while at > self.first and self.doc.relations is not None and self.doc.arcs[at].reach \
                and self.first <= at + self.doc.arcs[at].reach < self.stop:
            at -= 1
        return _token(self.doc, at)

    def _repr_svg_(self):
        return _picture(self.doc, [self]) if self.head is None else None

    def __eq__(self, other):
        if not isinstance(other, Span):
            return NotImplemented
        return self[0] == other[0] and len(self) == len(other)

    def __hash__(self):
        return hash((self[0], len(self)))

    def __len__(self):
        return self.stop - self.first

    def __getitem__(self, index):
        return _pick(self.doc, range(self.first, self.stop), index)

    def __iter__(self):
        return _tokens(self.doc, self.first, self.stop)

    def __str__(self):
        return self.text

    def __repr__(self):
        return f"Span({self.text!r})"

    def __reduce__(self):
        return _span, (self.doc, self.first, self.stop)


@cython.final
@cython.no_gc
cdef class _Tokens:
    cdef Doc doc
    cdef Py_ssize_t at, stop

    def __iter__(self):
        return self

    def __next__(self):
        if self.at == self.stop:
            raise StopIteration
        self.at += 1
        return _token(self.doc, self.at - 1)


cdef inline object _tag_of(Token token):
    return token.doc.glossary.tags[token.doc.tokens[token.index].tag]


cpdef Token _token(Doc doc, Py_ssize_t index):
    cdef Token token = Token.__new__(Token)
    token.doc, token.index = doc, index
    return token


cpdef Span _span(Doc doc, Py_ssize_t first, Py_ssize_t stop):
    cdef Span span = Span.__new__(Span)
    span.doc, span.first, span.stop = doc, first, stop
    return span


cdef _Tokens _tokens(Doc doc, Py_ssize_t first, Py_ssize_t stop):
    cdef _Tokens tokens = _Tokens.__new__(_Tokens)
    tokens.doc, tokens.at, tokens.stop = doc, first, stop
    return tokens


cdef list _bunsetsu(Doc doc, Py_ssize_t first, Py_ssize_t stop):
    cdef Py_ssize_t at
    firsts = [at for at in range(first, stop) if doc.tokens[at].flags & STARTS_BUNSETSU]
    return [_span(doc, at, end) for at, end in zip(firsts, [*firsts[1:], stop])]


cdef object _picture(Doc doc, sentences):
    from kotowari._doc.picture import draw_svg

    return None if doc.relations is None else draw_svg(sentences)


cdef object _pick(Doc doc, indices, index):
    if isinstance(index, slice):
        return [_token(doc, at) for at in indices[index]]
    try:
        return _token(doc, indices[index])
    except IndexError:
        raise IndexError("token index out of range") from None


Sequence.register(Doc)
Sequence.register(Span)

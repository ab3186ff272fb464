"""A Doc owns the text and an array of structs. Tokens and spans are views of it."""

cimport cython
from cpython.unicode cimport PyUnicode_Substring

from collections.abc import Sequence

from kotowari._text.sentences import sentence_ends


cdef class Glossary:
    """Makes the strings of tokens when they are asked for. By default both are the surface."""

    def __init__(self, tags):
        self.tags = tuple(tags)

    cdef str lemma(self, Doc doc, Py_ssize_t index):
        return doc.surface(index)

    cdef str reading(self, Doc doc, Py_ssize_t index):
        return doc.surface(index)


cdef class _ListedGlossary(Glossary):
    """For a Doc that has no model behind it."""

    cdef list lemmas, readings

    cdef str lemma(self, Doc doc, Py_ssize_t index):
        return self.lemmas[index]

    cdef str reading(self, Doc doc, Py_ssize_t index):
        return self.readings[index]


cdef Doc new_doc(str text, Glossary glossary):
    cdef Doc doc = Doc.__new__(Doc)
    doc.text = text
    doc.glossary = glossary
    return doc


def listed_doc(str text, rows, double score=0):
    """A Doc from rows of (start, end, tag, lemma, reading, is_unknown, flags)."""
    cdef _ListedGlossary glossary = _ListedGlossary(())
    cdef Doc doc = new_doc(text, glossary)
    glossary.lemmas, glossary.readings, tag_ids = [], [], {}
    for start, end, tag, lemma, reading, is_unknown, flags in rows:
        tag_id = tag_ids.setdefault(tag, len(tag_ids))
        doc.tokens.push_back(TokenData(start, end, UNKNOWN if is_unknown else 0, tag_id, flags))
        glossary.lemmas.append(lemma)
        glossary.readings.append(reading)
    glossary.tags = tuple(tag_ids)
    doc.score = score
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
        return self.text == other.text and self._rows() == other._rows()

    def __hash__(self):
        return hash(self.text)

    def __reduce__(self):
        return listed_doc, (self.text, self._rows(), self.score)

    def _rows(self):
        return [
            (t.start, t.end, t._tag, t.lemma, t.reading, t.is_unknown,
             self.tokens[t.index].flags & STARTS_SENTENCE)
            for t in self
        ]

    @property
    def accepted(self):
        """False if the model has no analysis of some sentence, whose tags are then empty."""
        return all([token.tag for token in self])

    @property
    def sentences(self):
        """The sentences, as a list of Span."""
        cdef size_t at, size = self.tokens.size()
        if size and self.tokens[0].flags & STARTS_SENTENCE:
            ends = [at for at in range(1, size) if self.tokens[at].flags & STARTS_SENTENCE] + [size]
        else:
            ends = sentence_ends(self.text, [(t.start_char, t.end_char) for t in self.tokens])
        return [_span(self, first, stop) for first, stop in zip([0, *ends], ends)]

    cdef str surface(self, Py_ssize_t index):
        cdef const TokenData* token = &self.tokens[index]
        return PyUnicode_Substring(self.text, token.start_char, token.end_char)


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
    def is_unknown(self):
        return self.doc.tokens[self.index].entry == UNKNOWN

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


cdef object _pick(Doc doc, indices, index):
    if isinstance(index, slice):
        return [_token(doc, at) for at in indices[index]]
    try:
        return _token(doc, indices[index])
    except IndexError:
        raise IndexError("token index out of range") from None


Sequence.register(Doc)
Sequence.register(Span)

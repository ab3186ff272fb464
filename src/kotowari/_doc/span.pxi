# Span: a part of doc.pyx.

@cython.final
cdef class Span:
    """A sentence, a bunsetsu or an entity: a sequence of neighbouring Token, never empty.

    It comes from a Doc, which it keeps alive, and calling the class raises TypeError.

    >>> second = kotowari.load("ja")("雨だ。傘を買う。").sentences[1]
    >>> [token.surface for token in second]
    ['傘', 'を', '買う', '。']
    """

    cdef Doc doc
    cdef Py_ssize_t first, stop
    cdef str entity_label

    def __init__(self):
        raise TypeError("a Span comes from a Doc")

    @property
    def start(self):
        """The offset of its first character in the Doc's text.

        >>> second = kotowari.load("ja")("雨だ。傘を買う。").sentences[1]
        >>> second.start
        3
        """
        return self.doc.tokens[self.first].start_char

    @property
    def end(self):
        """The offset after its last character in the Doc's text.

        >>> second = kotowari.load("ja")("雨だ。傘を買う。").sentences[1]
        >>> second.end
        8
        """
        return self.doc.tokens[self.stop - 1].end_char

    @property
    def text(self):
        """The span as it is written: always `doc.text[start:end]`.

        >>> second = kotowari.load("ja")("雨だ。傘を買う。").sentences[1]
        >>> second.text
        '傘を買う。'
        """
        return self.doc.text[self.start:self.end]

    @property
    def bunsetsu(self):
        """The bunsetsu in it, as a list of Span. It is empty unless a parser has found them.

        >>> kotowari.load("ja").parse("雨だ。傘を買う。").sentences[1].bunsetsu
        [Span('傘を'), Span('買う。')]
        """
        return _bunsetsu(self.doc, self.first, self.stop)

    @property
    def entities(self):
        """The named entities that begin in it, as a list of Span. Only `parse` finds them.

        >>> kotowari.load("ja").parse("雨だ。京都に行く。").sentences[1].entities
        [Span('京都')]
        """
        return _entities(self.doc, self.first, self.stop)

    @property
    def label(self):
        """The type of an entity; None for a sentence or a bunsetsu.

        >>> kotowari.load("en").parse("She moved to Paris.").entities[0].label
        'LOC'
        """
        return self.entity_label

    @property
    def head(self):
        """The bunsetsu that this one depends on; None for a root, and if it is not parsed.

        >>> doc = kotowari.load("ja").parse("猫が鳴いた。")
        >>> [bunsetsu.head for bunsetsu in doc.bunsetsu]
        [Span('鳴いた。'), None]
        """
        head = self._root().head
        if head is None:
            return None
        cdef Py_ssize_t first = head.index
        cdef Py_ssize_t stop = first + 1
        while first and not self.doc.tokens[first].flags & STRUCTURE:
            first -= 1
        while stop < len(self.doc) and not self.doc.tokens[stop].flags & STRUCTURE:
            stop += 1
        return _span(self.doc, first, stop)

    @property
    def relation(self):
        """How it depends on its head; None in a Doc that is not parsed.

        >>> doc = kotowari.load("ja").parse("猫が鳴いた。")
        >>> [bunsetsu.relation for bunsetsu in doc.bunsetsu]
        ['D', 'root']
        """
        return self._root().relation

    def _root(self):
        """The last token whose head is not inside the span."""
        cdef Py_ssize_t at = self.stop - 1
        cdef Py_ssize_t head
        while at > self.first and self.doc.relations is not None:
            head = at + self.doc.arcs[at].head_offset
            if head == at or not self.first <= head < self.stop:
                break
            at -= 1
        return _token(self.doc, at)

    @property
    def _has_entities(self):
        return self.doc._has_entities

    @property
    def _joined(self):
        if _joined(self.doc) is self.doc:
            return self
        return _span(_joined(self.doc), self.first, self.stop, self.entity_label)

    def _repr_svg_(self):
        return _picture(self.doc, [self._joined]) if self.head is None else None

    def __eq__(self, other):
        if not isinstance(other, Span):
            return NotImplemented
        return self[0] == other[0] and len(self) == len(other) and self.label == other.label

    def __hash__(self):
        return hash((self[0], len(self)))

    def __len__(self):
        return self.stop - self.first

    def __getitem__(self, index):
        return _token_or_slice(self.doc, range(self.first, self.stop), index)

    def __iter__(self):
        return _tokens(self.doc, self.first, self.stop)

    def __str__(self):
        return self.text

    def __repr__(self):
        return f"Span({self.text!r})"

    def __reduce__(self):
        return _span, (self.doc, self.first, self.stop, self.entity_label)


cpdef Span _span(Doc doc, Py_ssize_t first, Py_ssize_t stop, str label=None):
    cdef Span span = Span.__new__(Span)
    span.doc = doc
    span.first, span.stop = first, stop
    span.entity_label = label
    return span


cdef list _bunsetsu(Doc doc, Py_ssize_t first, Py_ssize_t stop):
    cdef Py_ssize_t at
    firsts = [at for at in range(first, stop) if doc.tokens[at].flags & STARTS_BUNSETSU]
    return [_span(doc, at, end) for at, end in zip(firsts, [*firsts[1:], stop])]


cdef list _entities(Doc doc, Py_ssize_t first, Py_ssize_t stop):
    cdef Py_ssize_t at, end, size = doc.entity_tags.size()
    cdef int32_t kind
    entities = []
    for at in range(first, min(stop, size)):
        kind = entity_type(doc.entity_tags[at])
        if kind >= 0 and doc.entity_tags[at] == entity_tag(kind, True):
            end = at + 1
            while end < size and doc.entity_tags[end] == entity_tag(kind, False):
                end += 1
            entities.append(_span(doc, at, end, doc.entity_labels[kind]))
    return entities

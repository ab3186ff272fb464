"""An analysis as one line of JSON, for the command and for the API."""

cimport cython
from libc.stdint cimport uint32_t
from libcpp.string cimport string, to_string

from kotowari._doc.doc cimport Doc
from kotowari._doc.token_cache cimport TokenMap, doc_of
from kotowari._formats.token_lines cimport append_text, utf8

from functools import cache
from json.encoder import encode_basestring as quoted

from kotowari._doc.romaji import token_romaji
from kotowari._doc.running_romaji import text_romaji
from kotowari._formats.json_text import json_text, on_one_line


@cython.final
@cython.no_gc
cdef class _TokenMembers:
    """A token's object, but for its offsets and its arc."""

    cdef string text
    cdef size_t offsets_at
    cdef bint has_tag

    def __init__(self, token, style):
        furigana = ", ".join([
            f"[{quoted(text)}, {'null' if kana is None else quoted(kana)}]"
            for text, kana in token.furigana
        ])
        romaji = token_romaji(token._doc._joined[token.index], style)
        self.text = utf8(f'{{"surface": {json_text(token.surface)}, "start": ')
        self.offsets_at = self.text.size()
        append_text(&self.text, on_one_line(
            f', "pos": {quoted(token.pos)}, "tag": {quoted(token.tag)}'
            f', "lemma": {quoted(token.lemma)}, "normalized": {quoted(token.normalized)}'
            f', "reading": {quoted(token.reading)}'
            f', "is_unknown": {"true" if token.is_unknown else "false"}, "furigana": [{furigana}]'
            f', "pronunciation": {quoted(token.pronunciation)}, "romaji": {quoted(romaji)}'
        ))
        self.has_tag = bool(token.tag)


@cache
def _members_maker(style):
    return lambda token: _TokenMembers(token, style)


def json_record(tokens, style, TokenMap each not None, more=None):
    """In UTF-8. `more` has further members."""
    cdef size_t at, first, count = len(tokens)
    cdef Doc doc = doc_of(tokens, &first)
    cdef list members = each.values(_members_maker(style), doc, first, first + count)
    cdef uint32_t offset = 0 if tokens is doc else tokens.start
    cdef list arcs = _arcs(tokens) if count and doc.relations is not None else None
    cdef _TokenMembers own
    cdef bint is_accepted = True
    cdef string written
    written.reserve(320 * (count + 1))
    written.append(b'{"text": ')
    append_text(&written, json_text(tokens.text))
    written.append(b', "tokens": [')
    for at in range(count):
        own = <_TokenMembers>members[at]
        if at:
            written.append(b", ")
        written.append(own.text.data(), own.offsets_at)
        written.append(to_string(<long>(doc.tokens[first + at].start_char - offset)))
        written.append(b', "end": ')
        written.append(to_string(<long>(doc.tokens[first + at].end_char - offset)))
        written.append(own.text.data() + own.offsets_at, own.text.size() - own.offsets_at)
        if arcs is not None:
            append_text(&written, arcs[at])
        written.push_back(c"}")
        is_accepted &= own.has_tag
    written.append(b'], "romaji": ')
    append_text(&written, json_text(text_romaji(tokens._joined, style, each)))
    fields = {} if arcs is None else _span_fields(tokens, offset)
    if not is_accepted:
        fields["accepted"] = False
    for name, value in (fields | more if more else fields).items():
        append_text(&written, f', "{name}": {json_text(value)}')
    written.append(b"}\n")
    return written


def _arcs(tokens):
    """A head is an index into the same list, or null for the root."""
    first = tokens[0].index
    heads = (token.head.index - first if token.head else "null" for token in tokens)
    return [
        f', "head": {head}, "relation": {json_text(token.relation)}'
        for token, head in zip(tokens, heads, strict=True)
    ]


def _span_fields(tokens, offset):
    def extent(span):
        return {"text": span.text, "start": span.start - offset, "end": span.end - offset}

    fields = {}
    if numbers := {span: at for at, span in enumerate(tokens.bunsetsu)}:
        fields["bunsetsu"] = [
            {**extent(span), "head": span.head and numbers[span.head], "relation": span.relation}
            for span in numbers
        ]
    if tokens._has_entities:
        fields["entities"] = [{**extent(span), "label": span.label} for span in tokens.entities]
    return fields

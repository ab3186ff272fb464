"""Writes the formats that have a string for each token, without touching a Token for most."""

cimport cython
from cpython.unicode cimport PyUnicode_DATA
from libc.stdint cimport uint32_t

from kotowari._doc.doc cimport Doc
from kotowari._doc.token_cache cimport TokenMap
from kotowari._text.folding cimport code_at


cpdef bytes utf8(str text):
    return text.encode("utf-8", "backslashreplace")


cdef extern from "Python.h":
    bint PyUnicode_IS_ASCII(object text)


cdef int append_text(string* written, str text) except -1:
    cdef bytes encoded
    if PyUnicode_IS_ASCII(text):
        written.append(<const char*>PyUnicode_DATA(text), len(text))
    else:
        encoded = utf8(text)
        written.append(<const char*>encoded, len(encoded))
    return 0


@cython.final
cdef class TokenLines:
    """A Doc is written as `line_of(token)` for its tokens, with `separator` between, and `ending`.

    With `gap_of`, what that makes of the white space between tokens is written too. So is that at
    the two ends of the text, if it `keeps_margins`.
    """

    cdef object encoded_line_of, gap_of
    cdef string separator, ending
    cdef bint keeps_margins

    def __init__(self, line_of, str ending, str separator="", gap_of=None,
                 bint keeps_margins=False):
        self.encoded_line_of = lambda token: utf8(line_of(token))
        self.gap_of = gap_of
        self.separator, self.ending = utf8(separator), utf8(ending)
        self.keeps_margins = keeps_margins

    def write(self, docs, TokenMap each not None):
        cdef string written
        cdef Doc doc
        for doc in docs:
            if doc is None:
                raise TypeError("expected a Doc")
            self._write(doc, each.values(self.encoded_line_of, doc, 0, doc.tokens.size()), &written)
            written.append(self.ending)
        return written

    cdef int _write(self, Doc doc, list lines, string* written) except -1:
        cdef size_t at, start = written.size()
        cdef uint32_t end = 0
        cdef bytes line
        for at in range(doc.tokens.size()):
            line = <bytes>lines[at]
            if self.gap_of is None:
                if at and not self.separator.empty():
                    written.append(self.separator)
            elif self.keeps_margins or written.size() > start:
                self._write_gap(doc, end, doc.tokens[at].start_char, written)
            elif (<Py_UCS4>code_at(doc.source, doc.tokens[at].start_char)).isspace():
                line = utf8(line.decode().lstrip())  # a token of MeCab's may begin with a space
            written.append(<const char*>line, len(line))
            end = doc.tokens[at].end_char
        if self.keeps_margins:
            self._write_gap(doc, end, doc.source.length, written)
        return 0

    cdef inline int _write_gap(self, Doc doc, uint32_t start, uint32_t end,
                               string* written) except -1:
        if start + 1 == end and code_at(doc.source, start) == c" ":
            written.push_back(c" ")
        elif start < end:
            append_text(written, self.gap_of(doc.text[start:end]))
        return 0

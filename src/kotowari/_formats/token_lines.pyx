"""Writes formats that have a line or a string for each token, without touching a Token for most.

It keeps each line as bytes, under the keys of a TokenCache.
"""

cimport cython
from cpython.ref cimport PyObject
from cpython.unicode cimport Py_UNICODE_ISSPACE
from libc.stdint cimport int32_t, uint32_t, uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from kotowari._doc.doc cimport Doc, read_aloud
from kotowari._doc.token_cache cimport append_keys
from kotowari._store.hashing cimport prefetch
from kotowari._store.key_map cimport KeyMap
from kotowari._text.folding cimport code_at

cdef enum:
    CACHE_BYTES = 1 << 24


cdef inline Py_UCS4 _first_letter(Doc doc, size_t index) noexcept nogil:
    return code_at(doc.source, doc.tokens[index].start_char)


cdef vector[uint64_t] _cache_keys(list docs) except *:
    """Of every token. This picks the readings, so it lets other threads run."""
    cdef vector[uint64_t] keys
    cdef vector[PyObject*] pointers
    cdef PyObject* pointer
    cdef Doc doc
    read_aloud(docs)
    for doc in docs:
        pointers.push_back(<PyObject*>doc)
    with nogil:
        for pointer in pointers:
            (<Doc>pointer).decoder.preload(<Doc>pointer)
            append_keys(<Doc>pointer, 0, (<Doc>pointer).tokens.size(), &keys)
    return keys


cdef inline bytes _encoded(str text):
    return text.encode("utf-8", "backslashreplace")


cdef inline int _copy_spaces(Doc doc, size_t index, string* written) except -1:
    """Those before a token that is not the first."""
    cdef uint32_t start = doc.tokens[index - 1].end_char, end = doc.tokens[index].start_char
    if start + 1 == end and code_at(doc.source, start) == c" ":
        written.push_back(c" ")
    elif start < end:
        written.append(<string>_encoded(doc.text[start:end]))
    return 0


@cython.final
cdef class TokenLines:
    """Each Doc gives `line_of(token)` for its tokens, and then `ending`.

    With `keeps_spaces` the white space between tokens is copied, but none begins a record.
    """

    cdef object line_of
    cdef string ending
    cdef bint keeps_spaces
    cdef string cache  # the lines, one after another
    cdef vector[uint32_t] offsets  # line n of the cache ends at offsets[n]
    cdef KeyMap numbers  # by key: the number of its line, from 1

    def __init__(self, line_of, str ending, bint keeps_spaces=False):
        self.keeps_spaces = keeps_spaces
        self.line_of = line_of
        self.ending = ending.encode()
        self.numbers = KeyMap()
        self.offsets.push_back(0)

    def write(self, docs):
        """As UTF-8."""
        cdef list held = list(docs)
        cdef vector[uint64_t] keys = _cache_keys(held)
        cdef const uint64_t* doc_keys = keys.data()
        cdef string written
        cdef Doc doc
        cdef size_t at, record_start
        cdef int32_t number
        for doc in held:
            for at in range(doc.tokens.size()):
                self.numbers.prefetch(doc_keys[at])
            for at in range(doc.tokens.size()):
                number = self.numbers.get(doc_keys[at])
                prefetch(self.cache.data() + self.offsets[max(number - 1, 0)])
            record_start = written.size()
            for at in range(doc.tokens.size()):
                if self.keeps_spaces:
                    if written.size() > record_start:
                        _copy_spaces(doc, at, &written)
                    elif Py_UNICODE_ISSPACE(_first_letter(doc, at)):  # MeCab's tokens may have it
                        written.append(<string>_encoded(self.line_of(doc[at]).lstrip()))
                        continue
                number = self.numbers.get(doc_keys[at]) or self._add_line(doc_keys[at], doc[at])
                written.append(self.cache, self.offsets[number - 1],
                               self.offsets[number] - self.offsets[number - 1])
            written.append(self.ending)
            doc_keys += doc.tokens.size()
        return written

    cdef int32_t _add_line(self, uint64_t key, token) except 0:
        cdef bytes line = _encoded(self.line_of(token))
        if self.cache.size() > CACHE_BYTES:
            self.cache.clear()
            self.numbers.clear()
            self.offsets.resize(1)
        self.cache.append(<const char*>line, len(line))
        self.offsets.push_back(self.cache.size())
        self.numbers.at(key)[0] = self.offsets.size() - 1
        return self.offsets.size() - 1

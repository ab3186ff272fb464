"""Writes formats that have a line for each token, without touching a Token for most.

Words repeat, so each line is kept under a hash of all that it depends on.
"""

cimport cython
from cpython.ref cimport PyObject
from libc.stdint cimport int32_t, uint32_t, uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from kotowari._doc.doc cimport Doc
from kotowari._learn.key_map cimport KeyMap
from kotowari._learn.weights cimport prefetch

cdef enum:
    KEPT_BYTES = 1 << 24


cdef vector[uint64_t] _fingerprints(list docs) except *:
    """Of every token. This picks the readings, so it lets other threads run."""
    cdef vector[uint64_t] keys
    cdef vector[PyObject*] pointers
    cdef PyObject* pointer
    cdef Doc doc
    cdef size_t at
    for doc in docs:
        pointers.push_back(<PyObject*>doc)
    with nogil:
        for pointer in pointers:
            (<Doc>pointer).glossary.preload(<Doc>pointer)
            for at in range((<Doc>pointer).tokens.size()):
                keys.push_back((<Doc>pointer).glossary.fingerprint(<Doc>pointer, at))
    return keys


@cython.final
cdef class TokenLines:
    """Each Doc gives `line_of(token)` for its tokens, and then `ending`."""

    cdef object line_of
    cdef string ending, kept
    cdef KeyMap numbers
    cdef vector[uint32_t] offsets

    def __init__(self, line_of, str ending):
        self.line_of, self.ending, self.numbers = line_of, ending.encode(), KeyMap()
        self.offsets.push_back(0)

    def write(self, docs):
        """As UTF-8."""
        cdef list held = list(docs)
        cdef vector[uint64_t] keys = _fingerprints(held)
        cdef const uint64_t* own = keys.data()
        cdef string written
        cdef Doc doc
        cdef size_t at
        cdef int32_t number
        for doc in held:
            for at in range(doc.tokens.size()):
                self.numbers.prefetch(own[at])
            for at in range(doc.tokens.size()):
                prefetch(self.kept.data() + self.offsets[max(self.numbers.get(own[at]) - 1, 0)])
            for at in range(doc.tokens.size()):
                number = self.numbers.get(own[at]) or self._keep(own[at], doc[at])
                written.append(self.kept, self.offsets[number - 1],
                               self.offsets[number] - self.offsets[number - 1])
            written.append(self.ending)
            own += doc.tokens.size()
        return written

    cdef int32_t _keep(self, uint64_t key, token) except 0:
        cdef bytes line = self.line_of(token).encode("utf-8", "backslashreplace")
        if self.kept.size() > KEPT_BYTES:
            self.kept.clear()
            self.numbers.clear()
            self.offsets.resize(1)
        self.kept.append(<const char*>line, len(line))
        self.offsets.push_back(self.kept.size())
        self.numbers.at(key)[0] = self.offsets.size() - 1
        return self.offsets.size() - 1

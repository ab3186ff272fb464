"""Writes formats that have a line for each token, without touching a Token for most.

Words repeat, so each line is kept under a hash of all that it depends on.
"""

cimport cython
from libc.stdint cimport int32_t, uint32_t, uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from kotowari._doc.doc cimport Doc
from kotowari._learn.key_map cimport KeyMap
from kotowari._learn.weights cimport prefetch

cdef enum:
    KEPT_BYTES = 1 << 24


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
        cdef string written
        cdef vector[uint64_t] keys
        cdef Doc doc
        cdef size_t at
        cdef int32_t number
        for doc in docs:
            keys.clear()
            doc.glossary.preload(doc)
            for at in range(doc.tokens.size()):
                keys.push_back(doc.glossary.fingerprint(doc, at))
                self.numbers.prefetch(keys.back())
            for at in range(doc.tokens.size()):
                prefetch(self.kept.data() + self.offsets[max(self.numbers.get(keys[at]) - 1, 0)])
            for at in range(doc.tokens.size()):
                number = self.numbers.get(keys[at]) or self._keep(keys[at], doc[at])
                written.append(self.kept, self.offsets[number - 1],
                               self.offsets[number] - self.offsets[number - 1])
            written.append(self.ending)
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

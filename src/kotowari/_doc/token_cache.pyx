"""Words repeat, so what is made of a token is kept under a hash of all that it depends on."""

cimport cython
from libc.stdint cimport int32_t

from kotowari._doc.doc cimport read_aloud
from kotowari._store.hashing cimport mix
from kotowari._store.key_map cimport KeyMap
from kotowari._text.folding cimport code_at

cdef enum:
    MAX_TOKENS = 1 << 17  # distinct ones


cdef inline Py_UCS4 _first_letter(Doc doc, size_t index) noexcept nogil:
    return code_at(doc.source, doc.tokens[index].start_char)


cdef int append_keys(Doc doc, size_t first, size_t stop, vector[uint64_t]* keys) except -1 nogil:
    """Of these tokens of a Doc that has been read aloud."""
    cdef size_t at
    cdef uint64_t key
    for at in range(first, stop):
        key = doc.cache_key(at)
        if at and _first_letter(doc, at) in "ゝゞヽヾ":  # said as the kana before
            key = mix(key, doc.cache_key(at - 1))
        keys.push_back(key)
    return 0


cdef struct Dependence:
    bint always
    int on_next
    int kinds


@cython.final
cdef class TokenCache:
    """For the Docs of one analyser's tagger, and for one thread at a time.

    `dependence_of` tells of a token when its strings depend on its neighbours.
    """

    cdef object dependence_of
    cdef KeyMap numbers  # by key, from 1
    cdef vector[Dependence] dependences  # by number
    cdef dict values  # by function, a list by number
    cdef object tokens  # the last that were mapped
    cdef vector[int32_t] places  # by token of those: its number, or 0 if it must not be kept

    def __init__(self, dependence_of):
        self.dependence_of = dependence_of
        self.numbers = KeyMap()
        self.dependences.resize(1)
        self.values = {}

    def read(self, list docs not None):
        """Choose the readings of many Docs at once, which lets other threads run."""
        read_aloud(docs)

    def map(self, function, tokens):
        """As the built-in, but a list. `function` sees no offsets, and never gives None."""
        if tokens is not self.tokens:
            self._place(tokens)
        cdef list known = self.values.setdefault(function, [])
        cdef list found = []
        cdef size_t at
        while <size_t>len(known) < self.dependences.size():
            known.append(None)
        for at in range(self.places.size()):
            value = known[self.places[at]]
            if value is None:
                value = function(tokens[at])
                if self.places[at]:
                    known[self.places[at]] = value
            found.append(value)
        return found

    cdef int _place(self, tokens) except -1:
        cdef vector[uint64_t] keys
        cdef Dependence own
        cdef int32_t number
        cdef size_t at, count = len(tokens)
        self.tokens = None
        self.places.clear()
        if not count:
            return 0
        if self.dependences.size() > MAX_TOKENS:
            self.numbers.clear()
            self.dependences.resize(1)
            self.values.clear()
        cdef Doc doc = tokens[0]._doc
        cdef size_t first = tokens[0].index
        doc.is_read(first)
        append_keys(doc, first, min(first + count + 1, doc.tokens.size()), &keys)
        for at in range(keys.size()):
            self.numbers.prefetch(keys[at])
        for at in range(keys.size()):
            number = self.numbers.get(keys[at]) or self._add(keys[at], doc[first + at])
            self.places.push_back(number)
        for at in range(count):
            own = self.dependences[self.places[at]]
            if own.always or own.on_next and (
                at + 1 == keys.size() or own.on_next & self.dependences[self.places[at + 1]].kinds
            ):
                self.places[at] = 0
        self.places.resize(count)
        self.tokens = tokens
        return 0

    cdef int32_t _add(self, uint64_t key, token) except 0:
        always, on_next, kinds = self.dependence_of(token)
        self.dependences.push_back(Dependence(always=always, on_next=on_next, kinds=kinds))
        self.numbers.at(key)[0] = self.dependences.size() - 1
        return self.dependences.size() - 1

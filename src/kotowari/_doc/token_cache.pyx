"""Words repeat, so what a writer makes of a token is kept under a hash of all that it depends on.

Every output format maps functions over tokens through a TokenMap. The plain one calls them each
time, and a TokenCache only for a token that it has not met.
"""

from cpython.list cimport PyList_GET_ITEM
from cpython.ref cimport PyObject
from libc.stdint cimport uintptr_t

from kotowari._doc.doc cimport read_aloud
from kotowari._store.hashing cimport mix, prefetch
from kotowari._text.folding cimport code_at

from threading import Lock

cdef enum:
    MAX_TOKENS = 3 << 16  # distinct ones
    MAX_WINDOW = 16  # tokens that depend on one another

cdef Dependence INDEPENDENT = Dependence(on_previous=0, on_next=0, kinds=0)


cdef class TokenMap:
    """As the built-in `map` over a Doc or a Span, but it gives a list."""

    def __call__(self, function, tokens):
        cdef size_t first
        cdef Doc doc = doc_of(tokens, &first)
        return self.values(function, doc, first, first + len(tokens))

    cdef list values(self, function, Doc doc, size_t first, size_t stop):
        return [function(token) for token in doc[first:stop]]


UNCACHED = TokenMap()


cdef Doc doc_of(tokens, size_t* first):
    """The Doc of a Doc or a Span, and where that begins in it."""
    if isinstance(tokens, Doc):
        first[0] = 0
        return tokens
    token = tokens[0]
    first[0] = token.index
    return token._doc


cdef vector[uint64_t] _keys(list docs) except *:
    """Of every token. This chooses the readings, and lets other threads run."""
    cdef vector[uint64_t] keys
    cdef vector[PyObject*] pointers
    cdef PyObject* pointer
    cdef Doc doc
    read_aloud(docs)
    for doc in docs:
        pointers.push_back(<PyObject*>doc)
    with nogil:
        for pointer in pointers:
            _append_keys(<Doc>pointer, &keys)
    return keys


cdef int _append_keys(Doc doc, vector[uint64_t]* keys) except -1 nogil:
    cdef size_t at
    cdef uint64_t key
    doc.decoder.preload(doc)
    for at in range(doc.tokens.size()):
        key = doc.cache_key(at)
        # A repeat mark is said as the kana before.
        if at and <Py_UCS4>code_at(doc.source, doc.tokens[at].start_char) in "ゝゞヽヾ":
            key = mix(key, doc.cache_key(at - 1))
        keys.push_back(key)
    return 0


cdef inline uint64_t _address(Doc doc) noexcept:
    return mix(0, <uintptr_t><PyObject*>doc)


cdef uint64_t _window_key(Doc doc, size_t at, const uint64_t* keys,
                          const Dependence* dependences) noexcept nogil:
    """The key of a token with the neighbours that it depends on, or 0 if they are too many."""
    cdef size_t each, first = at, last = at, size = doc.tokens.size()
    while first and dependences[first].on_previous & dependences[first - 1].kinds:
        first -= 1
        if at - first > MAX_WINDOW:
            return 0
    while last + 1 < size and dependences[last].on_next & dependences[last + 1].kinds:
        last += 1
        if last - at > MAX_WINDOW:
            return 0
    cdef bint meets_end = last + 1 == size and dependences[last].on_next
    if first == last and not meets_end:
        return keys[at]
    cdef uint64_t key = mix(mix(at - first, meets_end), keys[first])
    for each in range(first + 1, last + 1):
        key = mix(key + (doc.tokens[each - 1].end_char == doc.tokens[each].start_char), keys[each])
    return key


cdef class TokenCache(TokenMap):
    """For the Docs of one tagger. Threads may share it. A function sees no offsets.

    `dependence_of` tells of a token when its strings depend on its neighbours, if any can.
    """

    def __init__(self, dependence_of=None):
        self.dependence_of = dependence_of
        self.lock = Lock()
        self.numbers, self.starts = KeyMap(), KeyMap()
        self.dependences.push_back(INDEPENDENT)
        self.kept = {}

    def apply(self, write, list docs not None):
        """`write(self)`, which may map over the tokens of `docs`."""
        cdef vector[uint64_t] keys = _keys(docs)
        cdef Doc doc
        with self.lock:
            if self.dependences.size() > MAX_TOKENS:
                self.numbers.clear()
                self.dependences.resize(1)
                self.kept.clear()
            try:
                for doc in docs:
                    self.starts.at(_address(doc))[0] = self.places.size() + 1
                    self._place(doc, keys.data() + self.places.size())
                return write(self)
            finally:
                self.starts.clear()
                self.places.clear()

    cdef list values(self, function, Doc doc, size_t first, size_t stop):
        cdef int32_t start = self.starts.get(_address(doc))
        if not start:
            return TokenMap.values(self, function, doc, first, stop)
        cdef const int32_t* places = self.places.data() + start - 1
        cdef list known = self.kept.get(function)
        cdef list found = [None] * (stop - first)
        cdef size_t at
        if known is None:
            known = self.kept[function] = []
        while <size_t>len(known) < self.dependences.size():
            known.append(None)
        for at in range(first, stop):
            prefetch(PyList_GET_ITEM(known, places[at]))
        for at in range(first, stop):
            value = known[places[at]]
            if value is None:
                value = function(doc[at])
                if places[at]:
                    known[places[at]] = value
            found[at - first] = value
        return found

    cdef int _place(self, Doc doc, const uint64_t* keys) except -1:
        cdef size_t at, start = self.places.size(), size = doc.tokens.size()
        cdef vector[Dependence] dependences
        cdef Dependence dependence = INDEPENDENT
        cdef int32_t number
        cdef uint64_t key
        for at in range(size):
            self.numbers.prefetch(keys[at])
        for at in range(size):
            number = self.numbers.get(keys[at])
            if not number:
                if self.dependence_of is not None:
                    dependence.on_previous, dependence.on_next, dependence.kinds = \
                        self.dependence_of(doc[at])
                number = self._add(keys[at], dependence)
            self.places.push_back(number)
        if self.dependence_of is None:
            return 0
        dependences.reserve(size)
        for at in range(size):
            dependences.push_back(self.dependences[self.places[start + at]])
        for at in range(size):
            key = _window_key(doc, at, keys, dependences.data())
            if not key:
                self.places[start + at] = 0
            elif key != keys[at]:
                self.places[start + at] = self.numbers.get(key) or self._add(key, INDEPENDENT)
        return 0

    cdef int32_t _add(self, uint64_t key, Dependence dependence) except 0:
        self.dependences.push_back(dependence)
        self.numbers.at(key)[0] = self.dependences.size() - 1
        return self.dependences.size() - 1

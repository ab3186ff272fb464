"""Where sentences end.

The rules look at tokens rather than characters, so a full stop inside a word, a number or an
address never ends a sentence.
"""

from libc.stdint cimport int32_t, uint64_t
from libcpp.map cimport map

from kotowari._text.folding cimport code_at, source_of

cdef extern from "Python.h":
    bint Py_UNICODE_ISLOWER(uint32_t code) noexcept nogil

cdef struct Piece:
    uint32_t gap  # where the white space before it starts
    uint32_t start
    uint32_t end

cdef vector[uint32_t] _OPENERS = [ord(mark) for mark in "「『（(［[｛{【〈《〔｢“"]
cdef vector[uint32_t] _CLOSERS = [ord(mark) for mark in "」』）)］]｝}】〉》〕｣”"]
cdef vector[uint64_t] _QUOTING_PARTICLES = [
    sum([ord(letter) << 21 * at for at, letter in enumerate(word)])
    for word in ("と", "って", "という", "など", "の", "を", "が")
]


cdef uint32_t opener_of(Py_UCS4 closer) noexcept nogil:
    cdef size_t at
    for at in range(_CLOSERS.size()):
        if _CLOSERS[at] == closer:
            return _OPENERS[at]
    return 0


cdef bint is_opener(Py_UCS4 letter) noexcept nogil:
    cdef uint32_t opener
    for opener in _OPENERS:
        if opener == letter:
            return True
    return False


cdef inline bint _is_stop(Source text, Piece word) noexcept nogil:
    cdef uint32_t at
    for at in range(word.start, word.end):
        if <Py_UCS4>code_at(text, at) not in "。｡．.！!？?‼⁇⁈⁉।":
            return False
    return True


cdef inline bint _breaks_line(Source text, Piece word) noexcept nogil:
    cdef uint32_t at
    for at in range(word.gap, word.start):
        if <Py_UCS4>code_at(text, at) in "\n\r\u2028\u2029":
            return True
    return False


cdef inline Py_UCS4 _lone_mark(Source text, Piece word) noexcept nogil:
    return code_at(text, word.start) if word.end == word.start + 1 else 0


cdef bint _starts_sentence(Source text, Py_UCS4 stop, Piece word) noexcept nogil:
    cdef uint32_t at, highest = 0
    cdef uint64_t letters = 0, particle
    if stop in "。｡":
        return True
    if stop in ".．":
        for at in range(word.start, word.end):
            highest = max(highest, code_at(text, at))
        return not Py_UNICODE_ISLOWER(code_at(text, word.start)) \
            and (word.gap < word.start or highest > 127)
    if word.gap < word.start or word.end - word.start > 3:
        return True
    for at in range(word.start, word.end):
        letters |= <uint64_t>code_at(text, at) << 21 * (at - word.start)
    for particle in _QUOTING_PARTICLES:
        if letters == particle:
            return False
    return True


cdef inline Piece _piece(const uint32_t* spans, size_t stride, size_t at) noexcept nogil:
    spans += at * stride
    return Piece((spans - stride)[1] if at else spans[0], spans[0], spans[1])


cdef int find_sentence_ends(Source text, const uint32_t* spans, size_t stride, size_t count,
                            vector[uint32_t]* ends) except -1 nogil:
    """The index after each sentence's last token. Every `stride` items of `spans` are a token's,
    and begin with its start and end.
    """
    cdef vector[int32_t] depth_changes
    cdef Py_UCS4 mark, stop = 0  # the stop that the last tokens made, if they made one
    cdef int32_t depth = 0
    cdef bint trails, is_stop
    cdef size_t at
    cdef Piece word
    for at in range(1, count):
        if _is_stop(text, _piece(spans, stride, at - 1)) \
                or _breaks_line(text, _piece(spans, stride, at)):
            _pair_brackets(text, spans, stride, count, &depth_changes)
            break
    for at in range(depth_changes.size()):
        word = _piece(spans, stride, at)
        mark, is_stop = _lone_mark(text, word), _is_stop(text, word)
        depth += depth_changes[at]
        trails = word.gap == word.start and (is_stop or opener_of(mark) != 0 or mark in "\"'’")
        if _breaks_line(text, word) or (
            stop != 0 and not trails and _starts_sentence(text, stop, word)
        ):
            ends.push_back(at)
        if is_stop and depth <= 0:
            stop = code_at(text, word.end - 1)
        elif not trails:
            stop = 0
    if count:
        ends.push_back(count)
    return 0


cdef int _pair_brackets(Source text, const uint32_t* spans, size_t stride, size_t count,
                        vector[int32_t]* depth_changes) except -1 nogil:
    """A bracket that never closes holds nothing."""
    cdef map[uint32_t, vector[uint32_t]] waiting
    cdef vector[uint32_t]* openers
    cdef size_t at
    cdef Py_UCS4 mark
    depth_changes.resize(count)
    for at in range(count):
        if _breaks_line(text, _piece(spans, stride, at)):
            waiting.clear()
        mark = _lone_mark(text, _piece(spans, stride, at))
        if is_opener(mark):
            waiting[mark].push_back(at)
        elif opener_of(mark):
            openers = &waiting[opener_of(mark)]
            if not openers.empty():
                depth_changes[0][openers.back()] += 1
                depth_changes[0][at] -= 1
                openers.pop_back()
    return 0


def is_stop(str word):
    return _is_stop(source_of(word), Piece(0, 0, len(word)))

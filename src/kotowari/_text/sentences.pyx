"""Where sentences end.

The rules look at tokens rather than characters, so a full stop inside a word, a number or an
address never ends a sentence.
"""

from libc.stdint cimport int32_t, uint64_t
from libcpp.map cimport map

from kotowari._text.emoticons cimport is_emoticon_at
from kotowari._text.folding cimport code_at, source_of
from kotowari._text.inner_stops cimport is_inner_stop

cdef extern from "Python.h":
    bint Py_UNICODE_ISLOWER(uint32_t code) noexcept nogil
    bint Py_UNICODE_ISALNUM(uint32_t code) noexcept nogil

cdef struct Quotations:
    size_t end  # the token after a row of them
    bint stand_alone  # no particle takes them up
    bint fill_line

cdef struct TokenExtent:
    uint32_t gap  # where the white space before it starts
    uint32_t start
    uint32_t end

cdef vector[uint32_t] _OPENERS = [ord(symbol) for symbol in "「『（(［[｛{【〈《〔｢“"]
cdef vector[uint32_t] _CLOSERS = [ord(symbol) for symbol in "」』）)］]｝}】〉》〕｣”"]
# After ! or ?, these continue the sentence. Each is packed with 21 bits for a letter.
cdef vector[uint64_t] _QUOTING_PARTICLES = [
    sum([ord(letter) << 21 * at for at, letter in enumerate(word)])
    for word in ("と", "って", "という", "など", "の", "を", "が")
]
# These do too after a quotation, or after a name that ends in a stop.
cdef vector[uint64_t] _OTHER_PARTICLES = [
    sum([ord(letter) << 21 * at for at, letter in enumerate(word)])
    for word in (
        "は", "に", "へ", "も", "で", "や", "から", "より", "とか", "なんて", "として",
        "だの", "みたい",
    )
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


cdef inline bint _is_stop(Source text, TokenExtent word) noexcept nogil:
    cdef uint32_t at
    for at in range(word.start, word.end):
        if <Py_UCS4>code_at(text, at) not in "。｡．.！!？?‼⁇⁈⁉।":
            return False
    return True


cdef inline bint _breaks_line(Source text, TokenExtent word) noexcept nogil:
    cdef uint32_t at
    for at in range(word.gap, word.start):
        if <Py_UCS4>code_at(text, at) in "\n\r\u2028\u2029":
            return True
    return False


cdef inline Py_UCS4 _only_character(Source text, TokenExtent word) noexcept nogil:
    """The character of a token that has only one, or 0."""
    return code_at(text, word.start) if word.end == word.start + 1 else 0


cdef bint _starts_sentence(Source text, Py_UCS4 stop, TokenExtent word) noexcept nogil:
    cdef uint32_t at, highest = 0
    if stop in "。｡":
        return True
    if stop in ".．":
        for at in range(word.start, word.end):
            highest = max(highest, code_at(text, at))
        return not Py_UNICODE_ISLOWER(code_at(text, word.start)) \
            and (word.gap < word.start or highest > 127)
    return word.gap < word.start or not _is_among(text, word, _QUOTING_PARTICLES)


cdef bint _is_among(Source text, TokenExtent word, const vector[uint64_t]& words) noexcept nogil:
    cdef uint32_t at
    cdef uint64_t letters = 0
    if word.end - word.start > 3:
        return False
    for at in range(word.start, word.end):
        letters |= <uint64_t>code_at(text, at) << 21 * (at - word.start)
    for at in range(words.size()):
        if letters == words[at]:
            return True
    return False


cdef inline bint _is_particle(Source text, TokenExtent word) noexcept nogil:
    return _is_among(text, word, _QUOTING_PARTICLES) or _is_among(text, word, _OTHER_PARTICLES)


cdef bint _follows_name(Source text, TokenExtent word) noexcept nogil:
    """Whether a particle shows that the stop before it is part of a name: モーニング娘。の"""
    if word.gap < word.start or word.start < 2 or word.end == text.length \
            or not _is_particle(text, word):
        return False
    cdef Py_UCS4 last = code_at(text, word.start - 2), stop = code_at(text, word.start - 1)
    cdef Py_UCS4 following = code_at(text, word.end)
    if not Py_UNICODE_ISALNUM(last) or ("ぁ" <= last <= "ゖ" and stop not in "!！"):
        return False
    # A sentence may begin with で、 or は？, or with でも and とはいえ cut in two.
    if "ぁ" <= following <= "ゖ" and <Py_UCS4>code_at(text, word.start) in "でともや":
        return False
    return Py_UNICODE_ISALNUM(following) or is_opener(following)


cdef inline TokenExtent _extent(const uint32_t* spans, size_t stride, size_t at) noexcept nogil:
    spans += at * stride
    cdef uint32_t gap = (spans - stride)[1] if at else spans[0]
    return TokenExtent(gap=gap, start=spans[0], end=spans[1])


cdef inline bint _is_between_quotations(Source text, TokenExtent word) noexcept nogil:
    return _only_character(text, word) in "「『｢“" and word.gap > 0 \
        and <Py_UCS4>code_at(text, word.gap - 1) in "」』｣”"


cdef Quotations _read_quotations(Source text, const uint32_t* spans, size_t stride,
                                 const vector[int32_t]& depth_changes, size_t at) noexcept nogil:
    """The rest of a row of quotations, from the opening bracket `at`."""
    cdef int32_t depth = 0
    cdef TokenExtent word
    for at in range(at, depth_changes.size()):
        word = _extent(spans, stride, at)
        if _breaks_line(text, word):
            return Quotations(end=at, stand_alone=True, fill_line=True)
        if not depth and not (depth_changes[at] and _is_between_quotations(text, word)):
            return Quotations(end=at, fill_line=False, stand_alone=not (
                _is_particle(text, word) or _is_stop(text, word)
                or <Py_UCS4>code_at(text, word.start) in "、，,とっ"
            ))
        depth += depth_changes[at]
    return Quotations(end=depth_changes.size(), stand_alone=True, fill_line=True)


cdef int find_sentence_ends(Source text, const uint32_t* spans, size_t stride, size_t count,
                            vector[uint32_t]* ends) except -1 nogil:
    """The index after each sentence's last token. Every `stride` items of `spans` are a token's,
    and begin with its start and end.
    """
    cdef vector[int32_t] depth_changes
    cdef Py_UCS4 symbol, stop = 0  # the stop that the last tokens made, if they made one
    cdef int32_t depth = 0
    cdef bint trails, is_stop
    cdef size_t at
    cdef TokenExtent word
    cdef Quotations row = Quotations(end=0, stand_alone=False, fill_line=False)
    cdef uint32_t start = spans[0] if count else 0  # of the sentence
    cdef bint is_end
    for at in range(1, count):
        word = _extent(spans, stride, at)
        if _is_stop(text, _extent(spans, stride, at - 1)) or _breaks_line(text, word) \
                or _is_between_quotations(text, word):
            _pair_brackets(text, spans, stride, count, &depth_changes)
            break
    for at in range(depth_changes.size()):
        word = _extent(spans, stride, at)
        symbol = _only_character(text, word)
        is_stop = _is_stop(text, word)
        trails = word.gap == word.start and (
            is_stop or opener_of(symbol) != 0 or symbol in "\"'’"
            or (stop != 0 and is_emoticon_at(text, word.start, word.end))
        )
        is_end = _breaks_line(text, word) or (
            stop != 0 and not trails and _starts_sentence(text, stop, word)
            and not _follows_name(text, word)
            and not is_inner_stop(text, start, word.gap, word.start)
        )
        if not is_end and not depth and at > 1 and _is_between_quotations(text, word):
            if at >= row.end:
                row = _read_quotations(text, spans, stride, depth_changes, at)
            # Without stops they may be a list of titles, unless they are all that there is.
            is_end = row.stand_alone and (
                _is_stop(text, _extent(spans, stride, at - 2))
                or (row.fill_line and <Py_UCS4>code_at(text, start) in "「｢“")
            )
        if is_end:
            ends.push_back(at)
            start = word.start
        depth += depth_changes[at]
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
    cdef Py_UCS4 symbol
    depth_changes.resize(count)
    for at in range(count):
        if _breaks_line(text, _extent(spans, stride, at)):
            waiting.clear()
        symbol = _only_character(text, _extent(spans, stride, at))
        if is_opener(symbol):
            waiting[symbol].push_back(at)
        elif opener_of(symbol):
            openers = &waiting[opener_of(symbol)]
            if not openers.empty():
                depth_changes[0][openers.back()] += 1
                depth_changes[0][at] -= 1
                openers.pop_back()
    return 0


def is_stop(str word):
    return _is_stop(source_of(word), TokenExtent(gap=0, start=0, end=len(word)))

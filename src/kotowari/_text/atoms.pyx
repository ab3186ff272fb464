"""Numbers and addresses, which stay whole whatever the model."""

from libc.string cimport strchr

from kotowari._text.characters cimport DIGIT, LOWER, UPPER
from kotowari._text.folding cimport CUT, JOINED


cdef inline bint _is_in(const Letter* letter, const char* marks) noexcept nogil:
    return 0 < letter.code < 128 and strchr(marks, letter.code) != NULL


cdef inline bint _is_alphanumeric(const Letter* letter) noexcept nogil:
    return letter.code < 128 and letter.script in (DIGIT, LOWER, UPPER)


cdef int _number_end(const Letter* letters, int at) noexcept nogil:
    while True:
        if letters[at].script == DIGIT:
            at += 1
        elif letters[at].code == c"." and letters[at + 1].script == DIGIT:
            at += 2
        elif (
            letters[at].code == c"," and letters[at + 1].script == DIGIT
            and letters[at + 2].script == DIGIT and letters[at + 3].script == DIGIT
            and letters[at + 4].script != DIGIT
        ):
            at += 4
        else:
            return at


cdef int _url_end(const Letter* letters, int at) noexcept nogil:
    """Brackets count only in pairs, and closing punctuation belongs to the sentence."""
    cdef int end = at, depth = 0
    while _is_alphanumeric(&letters[at]) or _is_in(&letters[at], "-._~:/?#@!$&*+,;=%()[]"):
        depth += _is_in(&letters[at], "([") - _is_in(&letters[at], ")]")
        if depth < 0:
            break
        at += 1
        if depth == 0 and not _is_in(&letters[at - 1], ".,;:!?"):
            end = at
    return end


cdef int _domain_end(const Letter* letters, int at) noexcept nogil:
    """The end of a name with a dot in it, or 0."""
    cdef int end = 0
    cdef bint dotted = False
    while _is_alphanumeric(&letters[at]) or _is_in(&letters[at], "-."):
        dotted |= letters[at].code == c"."
        at += 1
        if dotted and letters[at - 1].script in (LOWER, UPPER):
            end = at
    return end


cdef void _join(Letter* letters, int begin, int end, bint is_address) noexcept nogil:
    cdef int at
    for at in range(begin + 1, end):
        letters[at].edge = JOINED
    if is_address:
        for at in range(begin, end):
            letters[at].script = LOWER
        if letters[begin].edge != JOINED:
            letters[begin].edge = CUT
        if letters[end].edge != JOINED:
            letters[end].edge = CUT


cdef void join_atoms(Letter* letters, int length) noexcept nogil:
    cdef int at = 0, begin, end
    cdef int settled = 0  # where the last address ended
    while at < length:
        begin, end = at, 0
        if letters[at].script == DIGIT:
            at = _number_end(letters, at)
            _join(letters, begin, at, False)
            continue
        if letters[at].code == c":" and letters[at + 1].code == letters[at + 2].code == c"/":
            while begin > settled and _is_alphanumeric(&letters[begin - 1]):
                begin -= 1
            if begin < at:
                end = _url_end(letters, at + 3)
        elif letters[at].code == c"@":
            while begin > settled and (
                _is_alphanumeric(&letters[begin - 1]) or _is_in(&letters[begin - 1], "._+-")
            ):
                begin -= 1
            if begin < at:
                end = _domain_end(letters, at + 1)
        if end:
            _join(letters, begin, end, True)
            at = settled = end
        else:
            at += 1

"""Numbers, addresses, @mentions and emoticons, which stay whole whatever the model."""

from libc.stdint cimport uint32_t
from libc.string cimport strchr

from kotowari._text.characters cimport DIGIT, LOWER, SYMBOL, UPPER, Script
from kotowari._text.faces cimport Face, face_at, may_show_face
from kotowari._text.folding cimport CUT, JOINED, code_at


cdef inline bint _is_in(const Letter* letter, const char* symbols) noexcept nogil:
    return 0 < letter.code < 128 and strchr(symbols, letter.code) != NULL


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


cdef int _mention_end(const Letter* letters, int at) noexcept nogil:
    """The end of the name after an @, with its server if it has one; or 0, as for @100円."""
    cdef bint has_letter = False
    while _is_alphanumeric(&letters[at]) or letters[at].code == c"_":
        has_letter |= letters[at].script in (LOWER, UPPER)
        at += 1
    if not has_letter:
        return 0
    return max(at, _domain_end(letters, at + 1)) if letters[at].code == c"@" else at


cdef void _join(Letter* letters, int begin, int end) noexcept nogil:
    cdef int at
    for at in range(begin + 1, end):
        letters[at].boundary = JOINED


cdef void _make_word(Letter* letters, int begin, int end, Script script) noexcept nogil:
    """Models then tag it as they tag any unknown word of that script."""
    cdef int at
    _join(letters, begin, end)
    for at in range(begin, end):
        letters[at].script = script
    if letters[begin].boundary != JOINED:
        letters[begin].boundary = CUT
    if letters[end].boundary != JOINED:
        letters[end].boundary = CUT


cdef bint _has_plain_spaces(Source text, const Letter* letters, Face face) noexcept nogil:
    """A tab in a token would break the formats that have columns."""
    cdef uint32_t at
    for at in range(letters[face.begin].start_char, letters[face.end].start_char):
        if code_at(text, at) < 0x20 or code_at(text, at) == 0x85:
            return False
    return True


cdef void join_atoms(Source text, Letter* letters, int length) noexcept nogil:
    cdef int at = 0, begin, end
    cdef int first_free = 0  # the end of the last address or emoticon
    cdef Face face
    while at < length:
        if letters[at].script > DIGIT:
            at += 1
            continue
        begin = at
        end = 0  # of the address found here, if any
        if letters[at].script == DIGIT:
            at = _number_end(letters, at)
            _join(letters, begin, at)
            continue
        if letters[at].code == c":" and letters[at + 1].code == letters[at + 2].code == c"/":
            while begin > first_free and _is_alphanumeric(&letters[begin - 1]):
                begin -= 1
            if begin < at:
                end = _url_end(letters, at + 3)
        elif letters[at].code == c"@":
            while begin > first_free and (
                _is_alphanumeric(&letters[begin - 1]) or _is_in(&letters[begin - 1], "._+-")
            ):
                begin -= 1
            if begin < at:
                end = _domain_end(letters, at + 1)
            if not end and not _is_alphanumeric(&letters[at - 1]):
                begin, end = at, _mention_end(letters, at + 1)
        elif may_show_face(&letters[at]):
            face = face_at(letters, first_free, at)
            if face.end and _has_plain_spaces(text, letters, face):
                _make_word(letters, face.begin, face.end, SYMBOL)
                at = first_free = face.end
                continue
        if end:
            _make_word(letters, begin, end, LOWER)
            at = first_free = end
        else:
            at += 1

"""Whether a token is an emoticon, which is never read aloud. `faces` has the grammar."""

from kotowari._text.characters cimport SYMBOL, Character, describe
from kotowari._text.folding cimport JOINED, Folded, code_at, source_of

cdef enum:
    LETTERS_TO_SYMBOL = 4  # the longest arm, and then a bracket


cdef bint is_emoticon_at(Source text, uint32_t start, uint32_t end) except -1 nogil:
    """Folding makes one atom of an emoticon, and symbols of all its letters."""
    cdef Character character
    cdef uint32_t at
    if end - start < 2:
        return False
    for at in range(start, min(end, start + LETTERS_TO_SYMBOL)):
        describe(code_at(text, at), &character)
        if character.script == SYMBOL:
            break
    else:
        return False
    with gil:
        return _is_one_symbol(Source(data=<const char*>text.data + <size_t>start * text.kind,
                                     kind=text.kind, length=end - start))


cdef bint _is_one_symbol(Source word) except -1:
    cdef Folded folded = Folded()
    cdef int at
    folded.read(word)
    for at in range(1, folded.length):
        if folded.letters[at].boundary != JOINED:
            return False
    return folded.length > 1 and folded.letters[0].script == SYMBOL


def is_emoticon(str word):
    return is_emoticon_at(source_of(word), 0, len(word))

# Fixes the boundaries whose scores are far from 0, so that most of the lattice is never built.

from libc.stdint cimport int32_t, uint32_t

from kotowari._text.characters cimport HIRAGANA, NEWLINE, SYMBOL
from kotowari._text.folding cimport CUT, FREE, JOINED, Letter


cdef inline bint _is_in_repeat(const Letter* letters, int32_t at) noexcept nogil:
    """Whether the boundary lies among three or more of one hiragana, where all look alike."""
    cdef uint32_t code = letters[at].code
    return letters[at - 1].code == code and letters[at].script == HIRAGANA \
        and (letters[at + 1].code == code or at > 1 and letters[at - 2].code == code)


cdef inline int32_t fix_boundaries(Letter* letters, int32_t length, const int32_t* scores,
                                   int32_t join_below, int32_t cut_above) noexcept nogil:
    """Returns how many stay free.

    Those beside a space are left alone. Symbols are too varied for a corpus to cover, so none is
    joined to its neighbour for certain. Scores cannot be predicted, so nothing branches on them.
    """
    cdef int32_t at, lesser_script, decision
    cdef int32_t free_count = 0
    for at in range(1, length):
        lesser_script = min(letters[at - 1].script, letters[at].script)
        decision = CUT * (scores[at] > cut_above) \
            + JOINED * ((scores[at] < join_below) & (lesser_script != SYMBOL))
        if _is_in_repeat(letters, at):
            decision = FREE
        letters[at].boundary |= \
            decision * ((letters[at].boundary == FREE) & (lesser_script > NEWLINE))
        free_count += letters[at].boundary == FREE
    return free_count

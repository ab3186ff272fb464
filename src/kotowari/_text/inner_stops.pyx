"""Stops that end no sentence: those of list markers, abbreviations, initials and names.

The rules look at characters, since models differ in whether `Mr.` is one token or two.
"""

from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from kotowari._text.characters cimport (
    BASE, DIGIT, HIRAGANA, KATAKANA, LOWER, NEWLINE, SPACE, SYMBOL, UPPER, Character, describe,
)
from kotowari._text.folding cimport code_at

cdef enum:
    LONGEST_WORD = 9  # ASCII letters, of 7 bits each


cdef vector[uint64_t] _packed(str words):
    return [
        sum([ord(letter) << 7 * at for at, letter in enumerate(word)]) for word in words.split()
    ]


cdef vector[uint64_t] _NEVER_LAST = _packed(
    "Mr Mrs Ms Dr Prof Rev Gen Gov Sen Rep Capt Lt Col Sgt Mt Messrs vs cf Cf e.g E.g i.e viz"
)
cdef vector[uint64_t] _BEFORE_NUMBER = _packed(
    "No NO Nos Fig Figs fig Vol vol p pp Ch ch Sec Eq Art Ver ver Tel ca approx Op "
    "Jan Feb Mar Apr Jun Jul Aug Sep Sept Oct Nov Dec"
)
cdef vector[uint64_t] _MAY_BE_LAST = _packed(
    "al etc Inc Co Corp Ltd Bros Jr Sr St Ave Dept Univ a.m p.m Ph.D feat"
)
cdef vector[uint64_t] _ROMAN_MARKERS = _packed("ii iii iv vi vii II III IV VI VII")
cdef vector[uint64_t] _EXCLAIMED_NAMES = _packed("Yahoo YAHOO Jeopardy Wham Yum Joomla")
# With a capital, these are hardly ever part of a name.
cdef vector[uint64_t] _FIRST_WORDS = _packed(
    "A An The This That These Those There I It He She We You They His Her Its My Our Their But And "
    "So Then However In On At For If When What Why How As After Now Yes No Please Do"
)


cdef inline bint _has(const vector[uint64_t]& words, uint64_t word) noexcept nogil:
    cdef size_t at
    for at in range(words.size()):
        if words[at] == word:
            return True
    return False


cdef inline Character _at(Source text, Py_ssize_t at) noexcept nogil:
    cdef Character found = Character(folded=c"\n", script=NEWLINE, role=BASE)
    if 0 <= at < <Py_ssize_t>text.length:
        describe(code_at(text, at), &found)
    return found


cdef inline bint _is_alphanumeric(Character character) noexcept nogil:
    return character.folded < 128 and character.script >= DIGIT


cdef bint _is_first_word(Source text, Py_ssize_t start) noexcept nogil:
    cdef uint64_t word = 0
    cdef int size = 0
    while size < LONGEST_WORD and _is_alphanumeric(_at(text, start + size)):
        word |= <uint64_t>_at(text, start + size).folded << 7 * size
        size += 1
    return _has(_FIRST_WORDS, word) and (size > 1 or _at(text, start + 1).folded != c".")


cdef bint is_inner_stop(Source text, uint32_t sentence_start, uint32_t stop_end,
                        uint32_t next_start) except -1 nogil:
    """Whether the sentence goes on at `next_start`, after the character before `stop_end`."""
    cdef Py_ssize_t stop = <Py_ssize_t>stop_end - 1, start = stop
    cdef Character letter, following = _at(text, next_start)
    cdef uint32_t mark = _at(text, stop).folded
    cdef uint64_t word = 0
    cdef bint is_number = True, is_initials = True, touches = stop_end == next_start
    if mark != c"." and mark != c"!":
        return False
    while True:
        letter = _at(text, start - 1)
        if not _is_alphanumeric(letter) and not (
            letter.folded == c"." and start < stop and _is_alphanumeric(_at(text, start - 2))
        ):
            break
        if stop - start == LONGEST_WORD:
            return False
        is_number &= letter.script in (DIGIT, SYMBOL)
        is_initials &= letter.script == (SYMBOL if (stop - start) % 2 else UPPER)
        word = word << 7 | letter.folded
        start -= 1
    if start == stop or (letter.script >= LOWER or letter.folded in (c"'", 0x2019)):
        return False
    cdef bint is_japanese = DIGIT < following.script < LOWER
    if mark == c"!":
        if _has(_EXCLAIMED_NAMES, word):
            return following.script > SYMBOL and not _is_first_word(text, next_start)
        return touches and following.script == KATAKANA \
            and _at(text, start).script == UPPER and _at(text, stop - 1).script == LOWER
    if is_number:
        return _is_list_number(text, sentence_start, start, stop, is_japanese)
    if start == sentence_start and (stop - start == 1 or _has(_ROMAN_MARKERS, word)):
        return True
    if _has(_NEVER_LAST, word) or (following.script == DIGIT and _has(_BEFORE_NUMBER, word)):
        return True
    if not is_initials and not _has(_MAY_BE_LAST, word):
        return False
    if is_japanese:
        return touches or is_initials or following.script == HIRAGANA
    if following.script == UPPER:
        return (is_initials or word == (c"S" | c"t" << 7)) and word != c"I" \
            and not _is_first_word(text, next_start)
    if following.folded in (c"(", c"["):  # et al. (2020)
        return _at(text, next_start + 1).script != UPPER
    return following.folded in (c",", c";", c":", c"&", 0x3001)


cdef bint _is_list_number(Source text, Py_ssize_t sentence_start, Py_ssize_t start,
                          Py_ssize_t stop, bint before_japanese) noexcept nogil:
    """1. or 2.3. begins its sentence, or else stands after a space in Japanese: 1. 切る 2. 焼く"""
    if stop - start > 2 and _at(text, stop - 2).folded != c"." != _at(text, stop - 3).folded:
        return False  # a year or an amount
    cdef Character before = _at(text, start - 1)
    if start == sentence_start:
        return True
    if start - sentence_start <= 3 and before.script == SPACE \
            and _at(text, sentence_start).script == SYMBOL:  # after a bullet
        return _at(text, start - 2).script == SYMBOL
    return before_japanese and (before.script == SPACE or before.folded in (c":", 0x3001))

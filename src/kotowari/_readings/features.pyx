"""The features of one way to read some letters. Stored models depend on every key."""

from libc.stdint cimport int32_t

from kotowari._lexicon.word_list cimport KANA_MASK
from kotowari._readings.text cimport TokenContext
from kotowari._store.hashing cimport mix
from kotowari._text.characters cimport DIGIT, NEWLINE
from kotowari._text.folding cimport Letter

# How an end of an option lies in its token.
cdef enum Fit:
    AT_TOKEN_END
    BEFORE_OKURIGANA
    INSIDE_TOKEN

# Where an option stands.
cdef struct Place:
    const Letter* first
    const Letter* following
    const TokenContext* first_token
    const TokenContext* last_token
    uint64_t fit  # of both its ends, with the number of its tokens
    uint64_t scripts  # of the letters on either side


cdef inline uint64_t _code(const Letter* letter) noexcept nogil:
    return c"0" if letter.script == DIGIT else letter.code


cdef inline Place _place(ReaderText text, const Option* option) noexcept nogil:
    cdef Place place
    place.first = text.letters + option.begin
    place.following = text.letters + option.end
    place.first_token = &text.tokens[text.token_at[option.begin]]
    place.last_token = &text.tokens[text.token_at[option.end - 1]]
    cdef Fit end = INSIDE_TOKEN
    if option.end >= place.last_token.end:
        end = AT_TOKEN_END
    elif option.end >= place.last_token.stem_end:
        end = BEFORE_OKURIGANA
    place.fit = min(place.last_token - place.first_token, 2) << 3 | end << 1 \
        | (option.begin > place.first_token.begin)
    place.scripts = (place.first - 1).script << 4 | place.following.script
    return place


cdef uint64_t word_key(ReaderText text, const Option* option) noexcept nogil:
    """Of the spelling and the reading. All numbers in digits count as one."""
    cdef uint64_t key = option.profile.followers
    cdef bint has_digits = False
    cdef int32_t at
    for at in range(option.begin, option.end):
        if text.letters[at].script == DIGIT:
            has_digits = True
        else:
            key = key * 0x100000001B3F5ULL + text.letters[at].code
    if not has_digits:
        for at in range(option.reading_size):
            if option.reading[at] & KANA_MASK:
                key = key * 0x100000001B3F5ULL + (option.reading[at] & KANA_MASK)
    return mix(has_digits, key)


cdef void general_keys(ReaderText text, const Option* option, uint64_t word,
                       uint64_t* keys) noexcept nogil:
    """The word itself, and what serves for words that training never met."""
    cdef Place place = _place(text, option)
    cdef uint64_t size = min(option.end - option.begin, 6)
    cdef uint64_t role = option.profile.role, evidence = option.profile.evidence
    cdef uint64_t sized_role = role << 8 | min(size, 3)
    cdef uint64_t is_line = (place.first - 1).script == place.following.script == NEWLINE
    keys[0] = mix(0, word)
    keys[1] = mix(1, word + (role << 8 | place.fit))
    keys[2] = mix(2, evidence << 8 | min(size, 3))
    keys[3] = mix(3, (role << 8 | size) << 8 | place.fit)
    keys[4] = mix(4, sized_role << 8 | option.profile.cost)
    keys[5] = mix(5, (evidence >> 8 << 16 | sized_role) << 1 | is_line)
    keys[6] = mix(6, ((evidence & 0xFF) << 16 | sized_role) << 1 | is_line)
    keys[7] = mix(7, place.first_token.tag.group + (option.profile.left_id << 8 | place.fit))
    keys[8] = mix(8, place.last_token.tag.form + (sized_role << 8 | place.fit))
    keys[9] = mix(9, (sized_role << 8 | place.scripts) << 8 | option.profile.left_id)
    keys[10] = mix(10, sized_role << 32 | _code(place.following))
    keys[11] = mix(11, <uint64_t>option.profile.left_id << 32 | _code(place.first - 1))
    keys[12] = mix(12, place.last_token[1].stem_key + sized_role)
    keys[13] = mix(13, (place.first_token - 1).tag.form + (option.profile.left_id << 8 | place.fit))


cdef void context_keys(ReaderText text, const Option* option, uint64_t word,
                       uint64_t* keys) noexcept nogil:
    """The word with what stands around it."""
    cdef Place place = _place(text, option)
    cdef const TokenContext* before = place.first_token - 1
    cdef const TokenContext* after = place.last_token + 1
    cdef uint64_t left = _code(place.first - 1), right = _code(place.following)
    cdef uint64_t left_two = left << 21 | _code(place.first - 2)
    cdef uint64_t right_two = right << 21 | _code(place.following + 1)
    keys[0] = mix(word, left)
    keys[1] = mix(word + 1, right)
    keys[2] = mix(word + 2, left_two)
    keys[3] = mix(word + 3, right_two)
    keys[4] = mix(word + 4, right_two << 21 | _code(place.following + 2))
    keys[5] = mix(word + 5, place.scripts)
    keys[6] = mix(word + 6, place.first_token.tag.group)
    keys[7] = mix(word + 7, before.tag.form)
    keys[8] = mix(word + 8, after.tag.group)
    keys[9] = mix(word + 9, before.stem_key)
    keys[10] = mix(word + 10, place.first_token.word_before)
    keys[11] = mix(word + 11, place.last_token.word_after)
    keys[12] = mix(word + 12, left << 21 | right)
    keys[13] = mix(word + 13, before.tag.group + right)

"""The features of one way to read some letters. Stored models depend on every key."""

from libc.stdint cimport int32_t

from kotowari._lexicon.word_list cimport KANA_MASK
from kotowari._readings.search cimport Profile
from kotowari._store.hashing cimport mix
from kotowari._text.characters cimport DIGIT, NEWLINE

# How an end of an option lies in its token.
cdef enum Fit:
    AT_TOKEN_END
    BEFORE_OKURIGANA
    INSIDE_TOKEN


cdef inline uint64_t _code(const Letter* letter) noexcept nogil:
    return c"0" if letter.script == DIGIT else letter.code


cdef void find_place(ReaderText text, const Option* option, Place* place) noexcept nogil:
    place.option = option
    place.word = _word_key(text, option)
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


cdef inline uint64_t _word_key(ReaderText text, const Option* option) noexcept nogil:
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


cdef inline uint64_t _is_line(const Place* place) noexcept nogil:
    return (place.first - 1).script == place.following.script == NEWLINE


cdef void word_keys(const Place* place, uint64_t* keys) noexcept nogil:
    keys[0] = mix(0, place.word)
    keys[1] = mix(1, place.word + (<uint64_t>place.option.profile.role << 8 | place.fit))


cdef uint64_t kind_signature(const Place* place) noexcept nogil:
    """A hash of all that `kind_keys` depend on."""
    cdef const Profile* profile = &place.option.profile
    cdef uint64_t key = profile.evidence
    key = ((key << 8 | profile.role) << 8 | profile.left_id) << 8 | profile.cost
    key = (key << 8 | min(place.option.end - place.option.begin, 6)) << 8 | place.fit
    return mix(mix(key << 1 | _is_line(place), place.first_token.tag.group),
               place.last_token.tag.form)


cdef void kind_keys(const Place* place, uint64_t* keys) noexcept nogil:
    """The kind of word, and how it fits its tokens. They serve words that training never met."""
    cdef const Profile* profile = &place.option.profile
    cdef uint64_t size = min(place.option.end - place.option.begin, 6)
    cdef uint64_t role = profile.role, evidence = profile.evidence
    cdef uint64_t sized_role = role << 8 | min(size, 3)
    keys[0] = mix(2, evidence << 8 | min(size, 3))
    keys[1] = mix(3, (role << 8 | size) << 8 | place.fit)
    keys[2] = mix(4, sized_role << 8 | profile.cost)
    keys[3] = mix(5, (evidence >> 8 << 16 | sized_role) << 1 | _is_line(place))
    keys[4] = mix(6, ((evidence & 0xFF) << 16 | sized_role) << 1 | _is_line(place))
    keys[5] = mix(7, place.first_token.tag.group + (profile.left_id << 8 | place.fit))
    keys[6] = mix(8, place.last_token.tag.form + (sized_role << 8 | place.fit))


cdef void neighbour_keys(const Place* place, uint64_t* keys) noexcept nogil:
    """The kind of word, with what stands around it."""
    cdef const Option* option = place.option
    cdef uint64_t sized_role = option.profile.role << 8 | min(option.end - option.begin, 3)
    keys[0] = mix(9, (sized_role << 8 | place.scripts) << 8 | option.profile.left_id)
    keys[1] = mix(10, sized_role << 32 | _code(place.following))
    keys[2] = mix(11, <uint64_t>option.profile.left_id << 32 | _code(place.first - 1))
    keys[3] = mix(12, place.last_token[1].stem_key + sized_role)
    keys[4] = mix(13, (place.first_token - 1).tag.form + (option.profile.left_id << 8 | place.fit))


cdef void context_keys(const Place* place, uint64_t* keys) noexcept nogil:
    """The word with what stands around it."""
    cdef uint64_t word = place.word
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

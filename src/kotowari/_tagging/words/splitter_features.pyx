"""The feature keys of the classifiers that find where words and sentences begin."""

from libc.stdint cimport uint8_t

cdef enum:
    REACH = 24  # letters looked at on each side of a boundary

# The BOUNDARY_KEYS templates, in the order that stored models depend on. A run is letters of one
# script, and a stretch is letters with no space between. Numbers count letters.
cdef enum:
    KINDS
    SCRIPTS_3_EACH_SIDE
    SCRIPTS_2_EACH_SIDE
    LEFT_1_RIGHT_1
    LEFT_2
    RIGHT_2
    LEFT_2_RIGHT_1
    LEFT_1_RIGHT_2
    LEFT_3
    RIGHT_3
    LEFT_1
    RIGHT_1
    LEFT_STRETCH
    RIGHT_STRETCH
    WHOLE_STRETCH
    LEFT_RUN
    RIGHT_RUN
    TWO_LEFT_RUNS
    TWO_RIGHT_RUNS
    STRETCH_ENDS
    RUN_LENGTHS
    LEFT_STRETCH_AND_FOLLOWING

# The SENTENCE_KEYS templates, likewise. The stop is the punctuation before the word.
cdef enum:
    STOP
    STOP_SHAPE_AND_SHAPE
    STOP_AND_SHAPE
    STOP_SHAPE_AND_SPELLING
    STOP_AND_WORD_BEFORE
    THREE_SHAPES
    SHAPES_AND_LOWERED_IS_KNOWN
    STOP_SHAPE_AND_FIRST_SCRIPT


cdef inline uint8_t _caseless_script(const Letter* letter) noexcept nogil:
    return LOWER if letter.script == UPPER else letter.script


cdef inline uint32_t _kind(const Letter* letter) noexcept nogil:
    """A symbol is its own kind, and any other letter has its script's."""
    return lower(letter.code) if letter.script == SYMBOL else letter.script


cdef inline int32_t _stretch_size(const Letter* letter, int32_t step) noexcept nogil:
    """How many letters there are from this one up to a space, going by `step`."""
    cdef int32_t size = 0
    while size < REACH and letter[size * step].script > NEWLINE:
        size += 1
    return size


cdef inline int32_t _run_size(const Letter* letter, int32_t step) noexcept nogil:
    """Likewise, up to a space or another script."""
    cdef int32_t size = 0
    while size < REACH and letter[size * step].script > NEWLINE \
            and _caseless_script(letter + size * step) == _caseless_script(letter):
        size += 1
    return size


cdef void boundary_keys(const Letter* letters, int32_t at, uint64_t* keys) noexcept nogil:
    """For the boundary before the letter `at`."""
    cdef int32_t begin = at - _stretch_size(letters + at - 1, -1)
    cdef int32_t end = at + _stretch_size(letters + at, 1)
    cdef int32_t run_begin = at - _run_size(letters + at - 1, -1)
    cdef int32_t run_end = at + _run_size(letters + at, 1)
    cdef int32_t outer_begin = run_begin - _run_size(letters + run_begin - 1, -1)
    cdef int32_t outer_end = run_end + _run_size(letters + run_end, 1)
    cdef uint64_t pair = mix(_caseless_script(letters + at - 1), _caseless_script(letters + at))
    cdef uint64_t kinds = mix(_kind(letters + at - 1), _kind(letters + at))
    cdef uint64_t following = mix(kinds, letters[end].script << 4 | letters[end + 1].script)
    cdef uint64_t scripts = 0
    cdef int k
    for k in range(-3, 3):
        scripts = scripts << 4 | letters[at + k].script
    keys[KINDS] = kinds
    keys[SCRIPTS_3_EACH_SIDE] = mix(kinds, scripts)
    keys[SCRIPTS_2_EACH_SIDE] = mix(kinds, scripts >> 4 & 0xFFFF)
    keys[LEFT_1_RIGHT_1] = key_of(letters, at - 1, at + 1)
    keys[LEFT_2] = mix(pair, key_of(letters, at - 2, at))
    keys[RIGHT_2] = mix(pair, key_of(letters, at, at + 2))
    keys[LEFT_2_RIGHT_1] = key_of(letters, at - 2, at + 1)
    keys[LEFT_1_RIGHT_2] = key_of(letters, at - 1, at + 2)
    keys[LEFT_3] = mix(pair, key_of(letters, at - 3, at))
    keys[RIGHT_3] = mix(pair, key_of(letters, at, at + 3))
    keys[LEFT_1] = mix(pair, key_of(letters, at - 1, at))
    keys[RIGHT_1] = mix(pair, key_of(letters, at, at + 1))
    keys[LEFT_STRETCH] = mix(kinds, key_of(letters, begin, at))
    keys[RIGHT_STRETCH] = mix(kinds, key_of(letters, at, end))
    keys[WHOLE_STRETCH] = mix(at - begin, key_of(letters, begin, end))
    keys[LEFT_RUN] = mix(kinds, key_of(letters, run_begin, at))
    keys[RIGHT_RUN] = mix(kinds, key_of(letters, at, run_end))
    keys[TWO_LEFT_RUNS] = mix(kinds, key_of(letters, outer_begin, at))
    keys[TWO_RIGHT_RUNS] = mix(kinds, key_of(letters, at, outer_end))
    keys[STRETCH_ENDS] = mix(following, min(end - at, 3) << 8 | letters[begin].script)
    keys[RUN_LENGTHS] = mix(mix(kinds, min(at - run_begin, 6) << 8 | min(run_end - at, 6)),
                            key_of(letters, run_begin - 1, run_begin) + (end == run_end))
    keys[LEFT_STRETCH_AND_FOLLOWING] = mix(following, min(end - at, 2) + key_of(letters, begin, at))
    for k in range(BOUNDARY_KEYS):
        keys[k] = mix(k, keys[k])


cdef void sentence_keys(const Letter* letters, const Item* item, uint64_t* keys) noexcept nogil:
    """For a sentence that would begin with `item`."""
    cdef const Item* stop = item - 1
    cdef const Item* before = item - 2
    cdef uint64_t stop_shape = mix(stop.shape, before.end == stop.begin)
    cdef int k
    keys[STOP] = stop.key
    keys[STOP_SHAPE_AND_SHAPE] = mix(stop_shape, item.shape)
    keys[STOP_AND_SHAPE] = mix(stop.key, item.shape)
    keys[STOP_SHAPE_AND_SPELLING] = mix(stop_shape, item.exact_key)
    keys[STOP_AND_WORD_BEFORE] = mix(stop.key, before.key)
    keys[THREE_SHAPES] = mix(mix(stop_shape, before.shape), item.shape)
    keys[SHAPES_AND_LOWERED_IS_KNOWN] = mix(mix(stop_shape, item.shape), item.lowered != 0)
    keys[STOP_SHAPE_AND_FIRST_SCRIPT] = mix(stop_shape, letters[item.begin].script)
    for k in range(SENTENCE_KEYS):
        keys[k] = mix(BOUNDARY_KEYS + k, keys[k])

"""See questions.pxd."""

from libc.stdint cimport int32_t
from libc.string cimport memset

from kotowari._lexicon.lexicon cimport Lexicon, first_entry
from kotowari._taggers.words.items cimport WordSpace, is_boundary, prefix_key, suffix_key
from kotowari._text.characters cimport DIGIT, UPPER

import numpy as np

cdef int[5] NEIGHBOURS = [0, -1, 1, -2, 2]
cdef int[5] PATH_BITS = [10, 7, 7, 3, 4]

# For each slot: what it is, the offset of its word, and a size.
SLOT_NAMES = [
    *[("suffix", 0, size) for size in (1, 2, 3, 4)],
    *[("prefix", 0, size) for size in (1, 2, 3)],
    *[(name, 0, 0) for name in ("starts with a capital", "has a digit", "has a hyphen")],
    ("is longer than", 0, 3), ("is longer than", 0, 7), ("script of the last letter", 0, 0),
    ("is the first word", 0, 0), ("suffix", -1, 2), ("suffix", 1, 2), ("spelling", 0, 0),
    *[
        slot
        for offset, bits in zip(NEIGHBOURS, PATH_BITS)
        for slot in [
            ("word", offset, 0),
            *([("shape", offset, 0)] if abs(offset) < 2 else []),
            *([("usual tag", offset, 0)] if offset >= 0 else []),
            *([("usual tags", offset, 0)] if offset in (0, 1) else []),
            *[("path", offset, depth) for depth in range(1, bits + 1)],
        ]
    ],
    *[("usual tag in lower case", 0, 0), ("path in lower case", 0, 4), ("path", 0, 15)],
    *[("starts with a capital", -1, 0), ("starts with a capital", 1, 0)],
    ("tag", -1, 0), ("tag", -2, 0), ("tags", -2, 0),
    *[("coarse tag", -back, 0) for back in (1, 2, 3)], ("earlier coarse tag", 0, 0),
]
assert len(SLOT_NAMES) == SLOTS


cdef inline uint32_t _prefix_of(uint32_t path, int depth) noexcept nogil:
    while path >> (depth + 1):
        path >>= 1
    return path


cdef inline uint32_t _spelling(const Item* item, const Lore* lore) noexcept nogil:
    """Where the lore of a word is, plus one; 0 if it has none."""
    if item.exact and (lore.paths[first_entry(item.exact)]
                       or lore.usual_tags[2 * first_entry(item.exact)]):
        return first_entry(item.exact) + 1
    return 0


cdef void text_values(const Letter* letters, const Item* item, const Lore* lore,
                      uint32_t* values) noexcept nogil:
    cdef const Item* other
    cdef int32_t at, k, depth, n = 17
    cdef uint32_t path, place
    memset(values, 0, TEXT_SLOTS * sizeof(uint32_t))
    for k in range(4):
        values[k] = suffix_key(letters, item, k + 1)
    for k in range(3):
        values[4 + k] = prefix_key(letters, item, k + 1)
    values[7] = letters[item.begin].script == UPPER
    for at in range(item.begin, item.end):
        values[8] |= letters[at].script == DIGIT
        values[9] |= letters[at].code == c"-"
    values[10], values[11] = item.end - item.begin > 3, item.end - item.begin > 7
    values[12], values[13] = letters[item.end - 1].script, is_boundary(item - 1)
    values[14], values[15] = suffix_key(letters, item - 1, 2), suffix_key(letters, item + 1, 2)
    values[16] = item.exact_key
    for k in range(5):
        other = item + NEIGHBOURS[k]
        if k > 2 and is_boundary(item + NEIGHBOURS[k - 2]):
            other = item + NEIGHBOURS[k - 2]
        place = _spelling(other, lore)
        values[n] = other.key
        n += 1
        if k < 3:
            values[n] = other.shape
            n += 1
        for at in range((NEIGHBOURS[k] >= 0) + (NEIGHBOURS[k] in (0, 1))):
            values[n] = lore.usual_tags[2 * (place - 1) + at] if place else 0
            n += 1
        path = lore.paths[place - 1] if place else 0
        for depth in range(1, PATH_BITS[k] + 1):
            values[n] = _prefix_of(path, depth)
            n += 1
    if item.lowered:
        values[n] = lore.usual_tags[2 * first_entry(item.lowered)]
        values[n + 1] = _prefix_of(lore.paths[first_entry(item.lowered)], 4)
    values[n + 2] = lore.paths[first_entry(item.exact)] if item.exact else 0
    values[n + 3] = (item - 1).has_capital
    values[n + 4] = (item + 1).has_capital


cdef void history_values(const History* history, uint32_t* values) noexcept nogil:
    values += <int>TEXT_SLOTS
    values[0], values[1] = history.tags[0], history.tags[1]
    values[2] = <uint32_t>history.tags[1] << 16 | history.tags[0]
    values[3], values[4], values[5] = history.coarse[0], history.coarse[1], history.coarse[2]
    values[6] = history.other_coarse


cdef History extended(const History* history, uint16_t tag, uint16_t coarse) noexcept nogil:
    cdef History after
    after.tags[0], after.tags[1] = tag + 1, history.tags[0]
    after.coarse[0] = coarse + 1
    after.coarse[1], after.coarse[2] = history.coarse[0], history.coarse[1]
    after.other_coarse = history.other_coarse
    if history.coarse[1] != after.coarse[0] and history.coarse[1] != after.coarse[1]:
        after.other_coarse = history.coarse[1]
    return after


def event_values(Lexicon lexicon, const uint16_t[:, ::1] paths, const uint32_t[:, ::1] usual_tags,
                 const uint16_t[::1] coarse_tags, sentences, Py_ssize_t words):
    """A row of slots for each of the `words` in (surfaces, tags, fold); the lore is by fold."""
    result = np.zeros((words, SLOTS), np.uint32)
    cdef uint32_t[:, ::1] values = result
    cdef WordSpace space = WordSpace()
    cdef History history
    cdef Lore lore
    cdef Py_ssize_t row = 0, fold
    cdef int32_t at
    cdef uint16_t tag
    for surfaces, tags, fold in sentences:
        lore = Lore(&paths[fold, 0], &usual_tags[fold, 0])
        space.read_sentence(lexicon, surfaces)
        memset(&history, 0, sizeof(history))
        for at in range(space.count):
            text_values(space.text.letters, space.items + at, &lore, &values[row, 0])
            history_values(&history, &values[row, 0])
            tag = tags[at]
            history = extended(&history, tag, coarse_tags[tag])
            row += 1
    return result

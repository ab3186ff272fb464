"""Answers the questions that questions.pxd lists, for training and for tagging."""

from libc.stdint cimport int32_t
from libc.string cimport memset

from kotowari._lexicon.lexicon cimport Lexicon, first_entry
from kotowari._tagging.words.items cimport WordWorkspace, is_bos_eos, prefix_key, suffix_key
from kotowari._text.characters cimport DIGIT, UPPER

import numpy as np


def _path_slots(offset, deepest):
    return [("path", offset, depth) for depth in range(1, deepest + 1)]


# For each field of SlotValues: what it is, the offset of its word, and a size.
SLOT_NAMES = [
    *[("suffix", 0, size) for size in (1, 2, 3, 4)],
    *[("prefix", 0, size) for size in (1, 2, 3)],
    ("starts with a capital", 0, 0), ("has a digit", 0, 0), ("has a hyphen", 0, 0),
    ("is longer than", 0, 3), ("is longer than", 0, 7), ("script of the last letter", 0, 0),
    ("is the first word", 0, 0), ("suffix", -1, 2), ("suffix", 1, 2), ("spelling", 0, 0),

    ("word", 0, 0), ("shape", 0, 0), ("usual tag", 0, 0), ("usual tags", 0, 0), *_path_slots(0, 10),
    ("word", -1, 0), ("shape", -1, 0), *_path_slots(-1, 7),
    ("word", 1, 0), ("shape", 1, 0), ("usual tag", 1, 0), ("usual tags", 1, 0), *_path_slots(1, 7),
    ("word", -2, 0), *_path_slots(-2, 3),
    ("word", 2, 0), ("usual tag", 2, 0), *_path_slots(2, 4),

    ("usual tag in lower case", 0, 0), ("path in lower case", 0, 4), ("path", 0, 15),
    ("starts with a capital", -1, 0), ("starts with a capital", 1, 0),

    ("tag", -1, 0), ("tag", -2, 0), ("tags", -2, 0),
    *[("coarse tag", -back, 0) for back in (1, 2, 3)], ("earlier coarse tag", 0, 0),
]
assert len(SLOT_NAMES) == SLOTS == sizeof(SlotValues) // sizeof(uint32_t)

cdef struct SpellingInfo:
    uint32_t path
    uint32_t commonest_tag
    uint32_t usual_tags


cdef inline SpellingInfo _info_of(const WordInfoTable* table, uint32_t value) noexcept nogil:
    """`value` is the lexicon's for the spelling."""
    if not value:
        return SpellingInfo(path=0, commonest_tag=0, usual_tags=0)
    cdef uint32_t entry = first_entry(value)
    return SpellingInfo(
        path=table.paths[entry],
        commonest_tag=table.usual_tags[entry].commonest,
        usual_tags=table.usual_tags[entry].set_hash,
    )


cdef inline uint32_t _path_prefix(uint32_t path, int depth) noexcept nogil:
    while path >> (depth + 1):
        path >>= 1
    return path


cdef inline void _set_path(uint32_t* prefixes, int count, uint32_t path) noexcept nogil:
    cdef int at
    for at in range(count):
        prefixes[at] = _path_prefix(path, at + 1)


cdef inline void _set_spelling_values(const Letter* letters, const Item* item,
                                      SlotValues* values) noexcept nogil:
    cdef int32_t at
    for at in range(4):
        values.suffixes[at] = suffix_key(letters, item, at + 1)
    for at in range(3):
        values.prefixes[at] = prefix_key(letters, item, at + 1)
    values.starts_with_capital = letters[item.begin].script == UPPER
    values.has_digit = values.has_hyphen = False
    for at in range(item.begin, item.end):
        values.has_digit |= letters[at].script == DIGIT
        values.has_hyphen |= letters[at].code == c"-"
    values.is_longer_than_3 = item.end - item.begin > 3
    values.is_longer_than_7 = item.end - item.begin > 7
    values.last_script = letters[item.end - 1].script
    values.spelling = item.exact_key


cdef void set_text_values(const Letter* letters, const Item* item, const WordInfoTable* table,
                          SlotValues* values) noexcept nogil:
    """Fill every slot that does not depend on the tags to the left."""
    cdef const Item* before = item - 1
    cdef const Item* after = item + 1
    # No question looks into another sentence.
    cdef const Item* earlier = before if is_bos_eos(before) else before - 1
    cdef const Item* later = after if is_bos_eos(after) else after + 1
    _set_spelling_values(letters, item, values)
    values.is_first_word = is_bos_eos(before)

    cdef SpellingInfo info = _info_of(table, item.exact)
    values.word = item.key
    values.shape = item.shape
    values.commonest_tag = info.commonest_tag
    values.usual_tags = info.usual_tags
    values.whole_path = info.path
    _set_path(values.path, 10, info.path)

    info = _info_of(table, item.lowered)
    values.lowered_commonest_tag = info.commonest_tag
    values.lowered_path = _path_prefix(info.path, 4)

    info = _info_of(table, before.exact)
    values.previous_word = before.key
    values.previous_shape = before.shape
    values.previous_suffix = suffix_key(letters, before, 2)
    values.previous_has_capital = before.has_capital
    _set_path(values.previous_path, 7, info.path)

    info = _info_of(table, after.exact)
    values.next_word = after.key
    values.next_shape = after.shape
    values.next_suffix = suffix_key(letters, after, 2)
    values.next_has_capital = after.has_capital
    values.next_commonest_tag = info.commonest_tag
    values.next_usual_tags = info.usual_tags
    _set_path(values.next_path, 7, info.path)

    info = _info_of(table, earlier.exact)
    values.second_previous_word = earlier.key
    _set_path(values.second_previous_path, 3, info.path)

    info = _info_of(table, later.exact)
    values.second_next_word = later.key
    values.second_next_commonest_tag = info.commonest_tag
    _set_path(values.second_next_path, 4, info.path)


cdef void set_history_values(const TagHistory* history, SlotValues* values) noexcept nogil:
    cdef int back
    values.previous_tag = history.tags[0]
    values.second_previous_tag = history.tags[1]
    values.previous_two_tags = <uint32_t>history.tags[1] << 16 | history.tags[0]
    for back in range(3):
        values.previous_coarse_tags[back] = history.coarse_tags[back]
    values.earlier_coarse_tag = history.earlier_coarse_tag


cdef TagHistory extended(const TagHistory* history, uint16_t tag, uint16_t coarse) noexcept nogil:
    cdef TagHistory after
    after.tags[0] = tag + 1
    after.tags[1] = history.tags[0]
    after.coarse_tags[0] = coarse + 1
    after.coarse_tags[1] = history.coarse_tags[0]
    after.coarse_tags[2] = history.coarse_tags[1]
    after.earlier_coarse_tag = history.earlier_coarse_tag
    cdef uint16_t oldest = after.coarse_tags[2]
    if oldest != after.coarse_tags[0] and oldest != after.coarse_tags[1]:
        after.earlier_coarse_tag = oldest
    return after


def event_values(Lexicon lexicon, const uint16_t[:, ::1] paths, const uint32_t[:, ::1] usual_tags,
                 const uint16_t[::1] coarse_tags, sentences, Py_ssize_t words):
    """A row of slot values for each of the `words` of `sentences`, which are (words, tags, fold).

    `paths` and `usual_tags` have a row for each fold.
    """
    result = np.zeros((words, SLOTS), np.uint32)
    cdef uint32_t[:, ::1] rows = result
    cdef WordWorkspace space = WordWorkspace()
    cdef TagHistory history
    cdef WordInfoTable table
    cdef SlotValues* values
    cdef Py_ssize_t row = 0, fold
    cdef int32_t at
    cdef uint16_t tag
    for surfaces, tags, fold in sentences:
        table = WordInfoTable(
            paths=&paths[fold, 0], usual_tags=<const UsualTags*>&usual_tags[fold, 0]
        )
        space.read_sentence(lexicon, surfaces)
        memset(&history, 0, sizeof(history))
        for at in range(space.count):
            values = <SlotValues*>&rows[row, 0]
            set_text_values(space.text.letters, space.items + at, &table, values)
            set_history_values(&history, values)
            tag = tags[at]
            history = extended(&history, tag, coarse_tags[tag])
            row += 1
    return result

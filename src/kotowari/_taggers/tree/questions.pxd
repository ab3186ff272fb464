# What a tree may ask about a word. Each slot has a value, and a question is whether a slot has a
# given value. Stored models depend on the order of the slots.

from libc.stdint cimport uint16_t, uint32_t

from kotowari._taggers.words.items cimport Item
from kotowari._text.folding cimport Letter

cdef enum:
    TEXT_SLOTS = 66
    HISTORY_SLOTS = 7
    SLOTS = TEXT_SLOTS + HISTORY_SLOTS

# What the model knows of a spelling, at the index of its first entry.
cdef struct Lore:
    const uint16_t* paths  # in the word hierarchy; 0 for none
    const uint32_t* usual_tags  # two an entry: the commonest tag, and a hash of the usual ones

# Of the tags given so far in a sentence, each plus one.
cdef struct History:
    uint16_t tags[2]
    uint16_t coarse[3]
    uint16_t other_coarse  # the nearest coarse tag that differs from the last two

cdef void text_values(const Letter* letters, const Item* item, const Lore* lore,
                      uint32_t* values) noexcept nogil
cdef void history_values(const History* history, uint32_t* values) noexcept nogil
cdef History extended(const History* history, uint16_t tag, uint16_t coarse) noexcept nogil

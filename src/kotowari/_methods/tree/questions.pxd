# What a tree may ask about a word. Each slot has a value, and a question is whether a slot has a
# given value. Stored models depend on the order of the slots.

from libc.stdint cimport uint16_t, uint32_t

from kotowari._tagging.words.items cimport Item
from kotowari._text.folding cimport Letter

cdef enum:
    SLOTS = 73

# A value for each slot, in the order of SLOT_NAMES. Trees read it as an array.
# A path is the word's place in the hierarchy, and `path[k]` is its first k + 1 branches.
cdef struct SlotValues:
    uint32_t suffixes[4]
    uint32_t prefixes[3]
    uint32_t starts_with_capital
    uint32_t has_digit
    uint32_t has_hyphen
    uint32_t is_longer_than_3
    uint32_t is_longer_than_7
    uint32_t last_script
    uint32_t is_first_word
    uint32_t previous_suffix
    uint32_t next_suffix
    uint32_t spelling

    uint32_t word
    uint32_t shape
    uint32_t commonest_tag
    uint32_t usual_tags
    uint32_t path[10]

    uint32_t previous_word
    uint32_t previous_shape
    uint32_t previous_path[7]

    uint32_t next_word
    uint32_t next_shape
    uint32_t next_commonest_tag
    uint32_t next_usual_tags
    uint32_t next_path[7]

    uint32_t second_previous_word
    uint32_t second_previous_path[3]

    uint32_t second_next_word
    uint32_t second_next_commonest_tag
    uint32_t second_next_path[4]

    uint32_t lowered_commonest_tag
    uint32_t lowered_path
    uint32_t whole_path
    uint32_t previous_has_capital
    uint32_t next_has_capital

    # The rest come from a TagHistory.
    uint32_t previous_tag
    uint32_t second_previous_tag
    uint32_t previous_two_tags
    uint32_t previous_coarse_tags[3]
    uint32_t earlier_coarse_tag

# Both are 0 for a word that training has not seen.
cdef struct UsualTags:
    uint32_t commonest  # plus one
    uint32_t set_hash  # of all the tags that the word often has

# What the model knows of each spelling, at the index of its first entry.
cdef struct WordInfoTable:
    const uint16_t* paths  # bits after a leading 1; 0 for none
    const UsualTags* usual_tags

# The tags given so far in a sentence, the latest first. Each is plus one, and 0 is BOS.
cdef struct TagHistory:
    uint16_t tags[2]
    uint16_t coarse_tags[3]
    uint16_t earlier_coarse_tag  # the last to differ from both of the two that followed it

cdef void set_text_values(const Letter* letters, const Item* item, const WordInfoTable* table,
                          SlotValues* values) noexcept nogil
cdef void set_history_values(const TagHistory* history, SlotValues* values) noexcept nogil
cdef TagHistory extended(const TagHistory* history, uint16_t tag, uint16_t coarse) noexcept nogil

from libc.stdint cimport uint8_t, uint32_t

# Models store these numbers: add new ones at the end, below SCRIPT_LIMIT.
cdef enum Script:
    SPACE
    NEWLINE
    SYMBOL
    DIGIT
    NUMERAL  # kanji that write numbers
    KANJI
    HIRAGANA
    KATAKANA
    LOWER  # also letters without case
    UPPER
    SCRIPT_LIMIT = 16

# How a character relates to the one before it.
cdef enum Role:
    BASE
    MARK  # composes with it, or else clings to it
    SELECTOR  # picks its glyph, and is left out for look-up
    JOINER  # clings to it and to the next
    FLAG_HALF

cdef struct Character:
    uint32_t folded
    uint8_t script
    uint8_t role

# Filled as characters are met, so that import costs nothing. Zero means not yet known.
cdef uint32_t* known_characters

cdef uint32_t learn_character(uint32_t code) except 0 nogil
cdef uint32_t composed(uint32_t base, uint32_t mark) except? 0 nogil


cdef inline int describe(uint32_t code, Character* found) except -1 nogil:
    cdef uint32_t packed = known_characters[code]
    if not packed:
        packed = learn_character(code)
    found.folded = packed & 0x1FFFFF
    found.script = packed >> 21 & 15
    found.role = packed >> 25 & 7
    return 0

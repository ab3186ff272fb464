"""What one code point is: its folded form, its script and its role in a cluster."""

from unicodedata import category, decomposition, normalize

cdef uint32_t _known[0x110000]
known_characters = _known

_NUMERALS = "〇一二三四五六七八九十百千万億兆"
# Legacy encodings map these to different code points on different systems.
_LOOK_ALIKES = {"\N{WAVE DASH}": "~", "\N{MINUS SIGN}": "-", "\N{EM DASH}": "\N{HORIZONTAL BAR}"}


cdef str _fold(str text):
    cdef uint32_t code = ord(text)
    cdef bint is_radical = 0x2E80 <= code <= 0x2FD5
    if is_radical or decomposition(text).startswith(("<wide>", "<narrow>", "<font>")):
        folded = normalize("NFKC", text)
    else:
        folded = normalize("NFC", text)
    return _LOOK_ALIKES.get(folded, folded) if len(folded) == 1 else text


cdef Script _script(str text):
    cdef uint32_t code = ord(text)
    if text.isspace():
        return NEWLINE if text in "\n\r\u2028\u2029" else SPACE
    if text.isdecimal():
        return DIGIT
    if text in _NUMERALS:
        return NUMERAL
    if 0x3041 <= code <= 0x3096 or text in "ゝゞ":
        return HIRAGANA
    if 0x30A1 <= code <= 0x30FA or 0x30FC <= code <= 0x30FE or 0x31F0 <= code <= 0x31FF:
        return KATAKANA
    if (
        0x3400 <= code <= 0x4DBF or 0x4E00 <= code <= 0x9FFF or 0xF900 <= code <= 0xFAFF
        or 0x20000 <= code <= 0x3FFFF or text in "々〆〻"
    ):
        return KANJI
    if text.isalpha():
        return UPPER if text.isupper() else LOWER
    return SYMBOL


cdef Role _role(str text):
    cdef uint32_t code = ord(text)
    if 0xFE00 <= code <= 0xFE0F or 0xE0100 <= code <= 0xE01EF:
        return SELECTOR
    if code == 0x200D:
        return JOINER
    if 0x1F1E6 <= code <= 0x1F1FF:
        return FLAG_HALF
    # After the combining marks: Hangul vowels and finals, skin tones, emoji tags.
    if (
        category(text).startswith("M") or 0x1160 <= code <= 0x11FF
        or 0x1F3FB <= code <= 0x1F3FF or 0xE0020 <= code <= 0xE007F
    ):
        return MARK
    return BASE


cdef inline uint32_t _packed(uint32_t folded, Script script, Role role) noexcept nogil:
    return folded | script << 21 | role << 25 | 1 << 30


cdef uint32_t _pack(uint32_t code) except 0:
    cdef str text = _fold(chr(code))
    return _packed(ord(text), _script(text), _role(text))


cdef uint32_t learn_character(uint32_t code) except 0 nogil:
    # Text keeps bringing new kanji, and for each a thread would wait for the GIL.
    if 0x4E00 <= code <= 0x9FFF:
        _known[code] = _packed(code, KANJI, BASE)
        return _known[code]
    with gil:
        _known[code] = _pack(code)
    return _known[code]


cdef uint32_t composed(uint32_t base, uint32_t mark) except? 0 nogil:
    """The one character that `base` and `mark` make, or 0."""
    with gil:
        both = normalize("NFC", chr(base) + chr(mark))
        return ord(both) if len(both) == 1 else 0


for _numeral in _NUMERALS:  # before the short cut for kanji can take them
    _known[ord(_numeral)] = _pack(ord(_numeral))

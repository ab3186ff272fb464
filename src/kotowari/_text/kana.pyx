"""Kana conversions. Every lemma and reading goes through them."""

from unicodedata import normalize

cdef enum:
    KATAKANA_OFFSET = 0x60

cdef list _HIRAGANA = [*range(0x3041, 0x3097), 0x309D, 0x309E]
cdef dict _TO_HIRAGANA = {code + KATAKANA_OFFSET: chr(code) for code in _HIRAGANA}
cdef dict _TO_KATAKANA = {code: chr(code + KATAKANA_OFFSET) for code in _HIRAGANA}
cdef dict _TO_STANDARD = {
    **{code: normalize("NFKC", chr(code)) for code in range(0xFF61, 0xFFA0)},
    **dict.fromkeys((*range(0xFE00, 0xFE0E), *range(0xE0100, 0xE01F0))),
}
cdef dict _NAME_OF_LETTER = dict(zip("ABCDEFGHIJKLMNOPQRSTUVWXYZ", """
    えー びー しー でぃー いー えふ じー えいち あい じぇい けー える えむ
    えぬ おー ぴー きゅー あーる えす てぃー ゆー ぶい だぶりゅー えっくす わい ぜっと
""".split(), strict=True))


cpdef str to_hiragana(str text):
    cdef Py_UCS4 letter
    for letter in text:
        if "ァ" <= letter <= "ヾ":
            return text.translate(_TO_HIRAGANA)
    return text


def to_katakana(text):
    return text.translate(_TO_KATAKANA)


cpdef bint is_hiragana(str text) except -1:
    cdef Py_UCS4 letter
    for letter in text:
        if not ("ぁ" <= letter <= "ゖ" or letter in "ゝゞー"):
            return False
    return len(text) > 0


cpdef str standard_form(str text):
    """`text` composed, with full-width kana and no glyph variants.

    Latin letters and digits keep their width, as they do in the corpora's lemmas.
    """
    cdef Py_UCS4 letter
    for letter in text:
        if not (letter < 0x80 or "ぁ" <= letter <= "ゖ" or "ァ" <= letter <= "鿿"):
            return normalize("NFC", text.translate(_TO_STANDARD)) or text
    return text


def read_initials(text):
    """The letter names of capitals that are too short, or too poor in vowels, to be a word."""
    letters = normalize("NFKC", text)
    if not set(letters) <= _NAME_OF_LETTER.keys():
        return None
    if len(letters) > 3 and not set(letters).isdisjoint("AEIOUY"):
        return None
    return "".join([_NAME_OF_LETTER[letter] for letter in letters])


def is_kanji(str text):
    return all(["\u3400" <= letter <= "\u9fff" or letter >= "\U00020000" for letter in text])


def is_katakana(str text):
    return text[:1] not in "ー" and all(["ァ" <= c <= "ヺ" or c == "ー" for c in text])

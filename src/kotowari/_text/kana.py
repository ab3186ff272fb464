"""Kana conversions."""

from unicodedata import normalize

_TO_HIRAGANA = {code: code - 0x60 for code in (*range(0x30A1, 0x30F7), 0x30FD, 0x30FE)}
_TO_KATAKANA = {hiragana: katakana for katakana, hiragana in _TO_HIRAGANA.items()}
_READING_LETTERS = frozenset(map(chr, _TO_KATAKANA)) | {"ー"}
_TO_STANDARD: dict[int, str | None] = {
    **{code: normalize("NFKC", chr(code)) for code in range(0xFF61, 0xFFA0)},
    **dict.fromkeys((*range(0xFE00, 0xFE0E), *range(0xE0100, 0xE01F0))),
}
_LETTER_NAMES = (
    "えー びー しー でぃー いー えふ じー えいち あい じぇい けー える えむ "
    "えぬ おー ぴー きゅー あーる えす てぃー ゆー ぶい だぶりゅー えっくす わい ぜっと"
)
_NAME_OF_LETTER = dict(zip("ABCDEFGHIJKLMNOPQRSTUVWXYZ", _LETTER_NAMES.split(), strict=True))


def to_hiragana(text: str) -> str:
    return text.translate(_TO_HIRAGANA)


def to_katakana(text: str) -> str:
    return text.translate(_TO_KATAKANA)


def is_hiragana(text: str) -> bool:
    return bool(text) and _READING_LETTERS.issuperset(text)


def standard_form(text: str) -> str:
    """`text` composed, with full-width kana and no glyph variants.

    Latin letters and digits keep their width, as they do in the corpora's lemmas.
    """
    return normalize("NFC", text.translate(_TO_STANDARD)) or text


def read_initials(text: str) -> str | None:
    """The letter names of capitals that are too short, or too poor in vowels, to be a word."""
    letters = normalize("NFKC", text)
    if not all(letter in _NAME_OF_LETTER for letter in letters):
        return None
    if len(letters) > 3 and not set(letters).isdisjoint("AEIOUY"):
        return None
    return "".join(_NAME_OF_LETTER[letter] for letter in letters)


def is_kanji(text: str) -> bool:
    return all("\u3400" <= letter <= "\u9fff" or letter >= "\U00020000" for letter in text)


def is_katakana(text: str) -> bool:
    return all("ァ" <= letter <= "ヺ" or letter == "ー" for letter in text) and text[:1] not in "ー"

"""The furigana of tokens. A reading may belong to several of them, as はたち does to 二十|歳."""

from collections.abc import Iterator

from kotowari._doc.doc import Doc, Token
from kotowari._text.furigana import KANA, KANJI, Piece, Ruby, furigana_of
from kotowari._text.kana import is_hiragana
from kotowari._text.numerals import starts_number

# After these counters a number has its native reading, and the two are one word: 2人, 二十日.
_NATIVE_COUNTERS = {("人", "り"), ("日", "か"), ("日", "たち")}
_MAX_TOKENS = 16  # to each side, that can share a reading


def pieces_of(token: Token) -> tuple[Piece, ...]:
    return token._letter_readings or ((token.surface, token.reading),)


def token_furigana(token: Token) -> tuple[Ruby, ...]:
    """A reading that several tokens share is on the first, and the others have an empty one."""
    if is_hiragana(token.surface):
        return ((token.surface, None),)
    doc, index = token._doc, token.index
    first, stop = index, index + 1
    while index - first < _MAX_TOKENS and _shares_reading(doc, first):
        first -= 1
    while stop - index < _MAX_TOKENS and _shares_reading(doc, stop):
        stop += 1
    if stop - first == 1:
        return furigana_of(pieces_of(token))
    pieces: list[Piece] = []
    for each in doc[first:stop]:
        if pieces and (each.surface, each.reading) in _NATIVE_COUNTERS:
            number, kana = map("".join, zip(*pieces, strict=True))
            pieces = [(number + each.surface, kana + each.reading)]
        else:
            pieces += pieces_of(each)
    return tuple(_within(token, furigana_of(tuple(pieces)), doc[first].start))


def may_share_reading(token: Token) -> bool:
    """As far as the token alone shows."""
    surface, reading = pieces_of(token)[0]
    return not reading or (surface, reading) in _NATIVE_COUNTERS


def _shares_reading(doc: Doc, index: int) -> bool:
    """Whether this token is read together with the one before."""
    if not 0 < index < len(doc) or not may_share_reading(token := doc[index]):
        return False
    surface, reading = pieces_of(token)[0]
    before = doc[index - 1]
    if before.end != token.start:
        return False
    if reading:
        is_number = all(map(starts_number, before.surface)) and before.reading != before.surface
        return is_number and surface == token.surface
    return bool(KANJI.match(surface) or KANA.match(surface) or surface[0].isdecimal())


def _within(token: Token, runs: tuple[Ruby, ...], start: int) -> Iterator[Ruby]:
    for text, kana in runs:
        if part := text[max(token.start - start, 0) : max(token.end - start, 0)]:
            yield part, kana if start >= token.start else kana and ""
        start += len(text)


def whole_runs(token: Token) -> list[Ruby]:
    """The runs that begin in this token. One that others share has all their text."""
    runs = [run for run in token_furigana(token) if run[1] != ""]
    doc, after = token._doc, token.index + 1
    while runs and _shares_reading(doc, after):
        (text, kana), *others = token_furigana(doc[after])
        if kana != "":
            break
        runs[-1] = runs[-1][0] + text, runs[-1][1]
        if others:
            break
        after += 1
    return runs

"""The romaji of a token, and what it brings to running text."""

import re
from functools import lru_cache
from typing import NamedTuple
from unicodedata import normalize

from kotowari._doc.doc import Token
from kotowari._doc.furigana import pieces_of
from kotowari._doc.pronunciation import is_silent, token_sounds
from kotowari._doc.word_spacing import copula_in, is_name, is_spaced_by_tag, separator
from kotowari._text.furigana import KANA, KANJI
from kotowari._text.kana import standard_form, to_hiragana
from kotowari._text.romanization import RomajiStyle, romanize
from kotowari._text.sounds import mark_long_vowels

_ASCII_MARKS = str.maketrans(
    dict(
        zip(
            "。、「」『』〝〟“”‘’【】〔〕〈〉《》〜・―—‐−",
            '.,""""""""\'\'[][]<><>~ ----',
            strict=True,
        )
    )
)
_FULL_WIDTH = re.compile("[！-･￠-￦…‥\u3000]+")
_LATIN_OR_DIGIT = re.compile("[0-9A-Za-z０-９Ａ-Ｚａ-ｚ]")
_CHANGE_OF_SCRIPT = re.compile("(?<=[0-9A-Za-z])(?=[ぁ-ゖ])|(?<=[ぁ-ゖア-オー])(?=[0-9A-Za-z])")
_OPENING = tuple("「『〝“‘【〔〈《（([{［｛｢")
_BEFORE_WORD = tuple("¥￥$＄#＃@＠")
_BETWEEN_WORDS = tuple("-‐−/／~〜～_&＆=＝+＋'")
_SIGNS = tuple("-−－+＋±")
_TAKES_NUMBER = re.compile("助詞-[格副係]")  # so the - of は-3℃ is a minus, and not a hyphen
_WIDE_CLOSING = tuple("。、，．！？」』】〕〉》）］｝：；｡､｣")
_LENGTHENING = tuple("ーウぁぃぅぇぉゃゅょ")
LENGTHENS = ("ー", "ｰ", "う")  # the first letters of a token that may lengthen the one before
_ONE_SCRIPT = re.compile(
    "(?P<katakana>[ァ-ヴー]{2,})|(?P<japanese>[ぁ-ゖァ-ヴー一-鿿々]{2,})|(?P<kanji>[一-鿿])"
    "|(?P<digits>[0-9]+)|(?P<latin>[A-Za-z]+)"
)


class Traits(NamedTuple):
    """What a token brings to running text, wherever it stands."""

    sounds: str  # without the copula
    copula: str
    kind: str  # the same for tokens that are spaced alike
    is_silent: bool
    opens: bool
    is_odd_quote: bool
    starts_with_kana: bool
    is_name: bool
    is_copula: bool


def token_romaji(token: Token, style: RomajiStyle) -> str:
    """Its share of a sound that the next token completes: 行っ|た is it and ta."""
    if is_silent(token):
        return token.surface
    sounds, doc, after = _spelling(token), token._doc, token.index + 1
    may_join = sounds.endswith("っ") or doc.text.startswith(LENGTHENS, token.end)
    if not may_join or after == len(doc) or doc[after].start != token.end:
        return romanize(sounds, style)
    following = _spelling(doc[after])
    if sounds.endswith("っ"):
        return romanize(sounds + following, style).removesuffix(romanize(following, style))
    return romanize(sounds + "ー" * following.startswith(("ー", "ウ")), style)


def traits_of(token: Token) -> Traits:
    surface, sounds = token.surface, _spelling(token)
    copula = copula_in(token)
    copula = copula if sounds.endswith(copula) else ""
    starts_with_kana = bool(KANA.match(sounds.removesuffix(copula)))
    return Traits(
        sounds=sounds.removesuffix(copula),
        copula=copula,
        kind=_kind(token, sounds),
        is_silent=is_silent(token),
        opens=surface.startswith(_OPENING),
        is_odd_quote=surface.count('"') % 2 == 1,
        starts_with_kana=starts_with_kana,
        is_name=starts_with_kana and is_name(token),
        is_copula=bool(copula) or token.tag.startswith("判定詞"),
    )


def _begins_inside_reading(token: Token) -> bool:
    """Whether its first kanji is read with the token before, as in 見|惚れる."""
    spelling, reading = pieces_of(token)[0]
    return not reading and bool(KANJI.match(spelling))


def _kind(token: Token, sounds: str) -> str:
    if _begins_inside_reading(token):
        return f"{token.tag}\t{token.surface}\t{token.lemma}\tinside"
    if (word := _ONE_SCRIPT.fullmatch(token.surface)) and is_spaced_by_tag(token):
        return f"{token.tag} {word.lastgroup} {sounds.startswith(_LENGTHENING)} {sounds[:1] == ' '}"
    return f"{token.tag}\t{token.surface}\t{token.lemma}\t{sounds[:1]}"


def space_between(left: Token, right: Token, left_sounds: str, sounds: str, opens: bool) -> str:
    """A space, a hyphen or nothing, for two tokens with no white space between them."""
    if " " in (left_sounds[-1:], sounds[0]) or _begins_inside_reading(right):
        return ""
    if not _is_japanese(left.surface) and not _is_japanese(right.surface):
        starts_word = opens or right.surface[0].isalnum()
        is_wide = left.surface.endswith(_WIDE_CLOSING) or (opens and right.surface >= "\u3000")
        in_number = left.surface in "：，．" and right.surface[0].isdecimal()
        return " " if starts_word and is_wide and not in_number else ""
    is_sign = right.surface in _SIGNS and _TAKES_NUMBER.match(left.tag)
    if opens or is_sign or right.surface.startswith(_BEFORE_WORD):
        return " "
    if left.surface.endswith(_BEFORE_WORD + _BETWEEN_WORDS) or not right.surface[0].isalnum():
        return ""
    if not left.surface[-1].isalnum() and not _is_japanese(left.surface):
        return " "
    is_cut_short = left_sounds.endswith("っ") and not left.tag.startswith(
        ("感動詞", "副詞", "助詞")
    )
    if sounds.startswith(_LENGTHENING) or is_cut_short or right.surface in ("っ", "ッ", "ゝ", "ゞ"):
        return ""
    return separator(left, right)


@lru_cache(maxsize=1 << 14)
def _is_japanese(text: str) -> bool:
    return bool(KANA.search(text) or KANJI.search(text))


def _spelling(token: Token) -> str:
    """The token's sounds, but with Latin letters, digits and marks as they are written."""
    surface = token.surface
    if not _is_japanese(surface):
        if token.tag.isascii() and max(surface) < "\u3000":
            return surface  # the quotes and dashes of another language stay
        if not surface[0].isdecimal():
            return as_written(surface)
    if not _LATIN_OR_DIGIT.search(surface):
        return "" if _is_said_with_digits(token) else as_written(token_sounds(token))
    kana = "".join([text if kana is None else kana for text, kana in token.furigana])
    sounds = kana and mark_long_vowels(to_hiragana(standard_form(kana)))
    return _CHANGE_OF_SCRIPT.sub("-", as_written(sounds))


def _is_said_with_digits(token: Token) -> bool:
    """The 2 of 2人 is spelled out with its counter. In 二人 each token has its own sounds."""
    if token.surface not in ("人", "日") or token.furigana[0][1] != "":
        return False
    return bool(_LATIN_OR_DIGIT.search(token._doc[token.index - 1].surface))


@lru_cache(maxsize=1 << 14)
def as_written(text: str) -> str:
    return _FULL_WIDTH.sub(lambda found: normalize("NFKC", found[0]), text).translate(_ASCII_MARKS)

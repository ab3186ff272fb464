"""The romaji of a token, and of running text."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple
from unicodedata import normalize

from kotowari._doc.doc import Doc, Span, Token
from kotowari._doc.pronunciation import is_silent, token_sounds
from kotowari._doc.token_map import TokenMap, uncached
from kotowari._doc.word_spacing import copula_in, is_name, separator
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
_WIDE_CLOSING = tuple("。、，．！？」』】〕〉》）］｝：；｡､｣")
_LENGTHENING = tuple("ーウぁぃぅぇぉゃゅょ")
LENGTHENS = ("ー", "ｰ", "う")  # the first letters of a token that may lengthen the one before
_LONG_NOUN = re.compile(
    "(?P<kanji>[一-鿿]{2,})|(?P<katakana>[ァ-ヴ][ァ-ヴー]+)|(?P<digits>[0-9]+)|(?P<latin>[A-Za-z]+)"
)
_SILENT = "silent"
_KEPT_SEPARATORS = 1 << 17

_separators: dict[tuple[str, str, str, bool], str] = {}


class _Traits(NamedTuple):
    """What a token brings to running text, wherever it stands."""

    sounds: str  # without the copula
    copula: str
    kind: str
    opens: bool
    is_odd_quote: bool
    starts_with_kana: bool
    is_name: bool
    is_copula: bool


@dataclass(slots=True)
class _Word:
    before: str  # a space, a hyphen or nothing
    sounds: str
    is_name: bool
    is_silent: bool = False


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


def text_romaji(tokens: Doc | Span, style: RomajiStyle, each: TokenMap = uncached) -> str:
    """With spaces between words, and capitals for names."""
    words: list[_Word] = []
    left: Token | None = None
    left_kind = ""
    end = 0
    in_quotes = left_opens = False
    for token, traits in zip(tokens, each(_traits, tokens), strict=True):
        sounds, copula, kind, opens, is_odd_quote, starts_with_kana, is_name, is_copula = traits
        gap = _as_written(token._doc.text[end : token.start]) if end < token.start else ""
        end = token.end
        if kind == _SILENT:
            words.append(_Word(gap or " ", token.surface, False, is_silent=True))
            left, left_opens = token, False
            continue
        if not sounds and not copula:
            continue
        if is_odd_quote:
            opens = in_quotes = not in_quotes
        if left is None or (left_opens and not gap):
            before = ""
        elif words[-1].is_silent:
            before = gap or " " * (opens or token.surface[0].isalnum())
        elif not (before := gap):
            last_sound = words[-1].sounds[-1:]
            pair = left_kind, kind, last_sound if last_sound in " っ" else "", opens
            if (known := _separators.get(pair)) is None:
                known = _separator(left, token, last_sound, sounds + copula, opens)
                _keep_separator(pair, known)
            before = known
        if not before and starts_with_kana and words and KANA.match(words[-1].sounds[-1:]):
            words[-1].sounds += sounds
        else:
            words.append(_Word(before, sounds, is_name))
        if copula:
            words.append(_Word(" ", copula, False))
        if is_copula:
            words[-1].sounds = words[-1].sounds.replace("であ", "で あ")
        left, left_kind, left_opens = token, kind, opens and len(token.surface) == 1
    return "".join([_written(word, style) for word in words]).strip(" ")


def _keep_separator(pair: tuple[str, str, str, bool], between: str) -> None:
    if len(_separators) > _KEPT_SEPARATORS:
        _separators.clear()
    _separators[pair] = between


def _traits(token: Token) -> _Traits:
    surface, sounds = token.surface, _spelling(token)
    copula = copula_in(token)
    copula = copula if sounds.endswith(copula) else ""
    starts_with_kana = bool(KANA.match(sounds.removesuffix(copula)))
    return _Traits(
        sounds=sounds.removesuffix(copula),
        copula=copula,
        kind=_SILENT if is_silent(token) else _kind(token, sounds),
        opens=surface.startswith(_OPENING),
        is_odd_quote=surface.count('"') % 2 == 1,
        starts_with_kana=starts_with_kana,
        is_name=starts_with_kana and is_name(token),
        is_copula=bool(copula) or token.tag.startswith("判定詞"),
    )


def _kind(token: Token, sounds: str) -> str:
    """The same for tokens that are spaced alike. No rule of spacing names a long noun."""
    if token.tag.startswith("名詞") and (noun := _LONG_NOUN.fullmatch(token.surface)):
        return f"{token.tag} {noun.lastgroup} {sounds.startswith(_LENGTHENING)}"
    return f"{token.tag}\t{token.surface}\t{token.lemma}\t{sounds[:1]}"


def _written(word: _Word, style: RomajiStyle) -> str:
    letters = word.sounds if word.is_silent else romanize(word.sounds, style)
    if word.is_name:
        letters = " ".join([part[:1].upper() + part[1:] for part in letters.split(" ")])
    return letters and word.before + letters


def _separator(left: Token, right: Token, left_sounds: str, sounds: str, opens: bool) -> str:
    if " " in (left_sounds[-1:], sounds[0]):
        return ""
    if not _is_japanese(left.surface) and not _is_japanese(right.surface):
        starts_word = opens or right.surface[0].isalnum()
        is_wide = left.surface.endswith(_WIDE_CLOSING) or (opens and right.surface >= "\u3000")
        in_number = left.surface in "：，．" and right.surface[0].isdecimal()
        return " " if starts_word and is_wide and not in_number else ""
    if opens or right.surface.startswith(_BEFORE_WORD):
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
            return _as_written(surface)
    if not _LATIN_OR_DIGIT.search(surface):
        shares_reading = surface in ("人", "日") and token.furigana[0][1] == ""
        return "" if shares_reading else _as_written(token_sounds(token))
    kana = "".join([text if kana is None else kana for text, kana in token.furigana])
    sounds = kana and mark_long_vowels(to_hiragana(standard_form(kana)))
    return _CHANGE_OF_SCRIPT.sub("-", _as_written(sounds))


@lru_cache(maxsize=1 << 14)
def _as_written(text: str) -> str:
    return _FULL_WIDTH.sub(lambda found: normalize("NFKC", found[0]), text).translate(_ASCII_MARKS)

"""How a token is said, from its reading, its spelling and its tag.

The patterns for tags read those of JUMAN, IPADIC and UniDic alike.
"""

import re
from functools import lru_cache

from kotowari._doc.doc import Token
from kotowari._doc.furigana import pieces_of
from kotowari._text.emoticons import is_emoticon
from kotowari._text.furigana import KANA, KANJI, Piece, divide
from kotowari._text.kana import is_hiragana, is_katakana, standard_form, to_hiragana
from kotowari._text.sounds import (
    expand_repeats,
    mark_long_vowels,
    sounds_as_listed,
    to_pronunciation,
)

_CONLLU_TAG_FIELDS = 2
_MECAB_TAG_FIELDS = 6
_UNIDIC_COLUMNS = 17  # or more
_IPADIC_PRONUNCIATION_AT = 8
_UNIDIC_PRONUNCIATION_AT = 9

_PARTICLE = re.compile("助詞|ADP")
_FUNCTION_WORD = re.compile("助詞|ADP|接続詞|副詞|連体詞|助動詞|判定詞")
_VERB = re.compile("動詞|接尾辞-動詞性")
_TOPIC_MARKER = re.compile("(?<=[^はあ])は$|(?<=[でてと])は")  # または, 実は, とはいえ
_GREETING = re.compile("(?:(?<=こんにち)|(?<=こんばん)|(?<=^で)|(?<=それで)|(?<=ではで))は")
_VERB_ENDING = re.compile("う$|い(?=$|[たてだでち])")  # おもう, まねいた
_SYLLABLE_IN_NUMBER = re.compile("おく|いち|いっ")
_TO_SAY = re.compile("[言云謂]う|(?:^|ああ|[うとて])いう")
# Where a reading is not divided among its kanji, these often begin with a vowel of their own.
_LAST_KANJI = {
    "上": "うえ", "内": "うち", "浦": "うら", "牛": "うし", "馬": "うま", "海": "うみ",
    "歌": "うた", "唄": "うた", "裏": "うら", "岡": "おか", "丘": "おか", "尾": "お",
    "音": "おと", "親": "おや", "色": "いろ", "石": "いし", "犬": "いぬ", "井": "い",
    "湖": "うみ",
}  # fmt: skip


def is_silent(token: Token) -> bool:
    """An emoticon stays as it is written, unless the user gave it a reading."""
    return is_emoticon(token.surface) and token.reading == token.surface


def token_pronunciation(token: Token) -> str:
    if not KANA.search(token.reading) or is_silent(token):
        return token.reading
    sounds = token_sounds(token)
    if _TO_SAY.search(token.surface):
        sounds = re.sub("[いイ]う", "ゆウ", sounds)
    return to_pronunciation(sounds)


def token_sounds(token: Token) -> str:
    """As `mark_long_vowels` writes them. Only a repeat mark depends on the token before."""
    if token.surface == "う" and token.tag.startswith("助動詞"):  # IPADIC has 行こ|う
        return "ウ"
    if listed := _listed_pronunciation(token):
        return expand_repeats(sounds_as_listed(token.reading, listed), _kana_before(token))
    return _sounds(pieces_of(token), _tag_with_form(token), _kana_before(token))


def _tag_with_form(token: Token) -> str:
    """A treebank's tags do not say that 行こう is volitional, as 思う is not."""
    is_formless = len(token._tag.fields) == _CONLLU_TAG_FIELDS
    is_volitional = is_formless and token.surface.endswith("う") and token.lemma != token.surface
    return f"{token.tag}-意志" if is_volitional else token.tag


def _kana_before(token: Token) -> str:
    repeats = token.index and token.surface[0] in "ゝゞヽヾ"
    return token._doc[token.index - 1].reading[-1:] if repeats else ""


def _listed_pronunciation(token: Token) -> str | None:
    """That of an imported IPADIC or UniDic."""
    if len(token._tag.fields) != _MECAB_TAG_FIELDS or token._letter_readings:
        return None
    cells = token.features
    at = _UNIDIC_PRONUNCIATION_AT if len(cells) >= _UNIDIC_COLUMNS else _IPADIC_PRONUNCIATION_AT
    kana = to_hiragana(cells[at]) if at < len(cells) else ""
    return kana if is_hiragana(kana) else None


@lru_cache(maxsize=1 << 14)
def _sounds(pieces: tuple[Piece, ...], tag: str, before: str) -> str:
    parts = divide((text, kana and to_hiragana(standard_form(kana))) for text, kana in pieces)
    spelling, kana = map("".join, zip(*parts, strict=True))
    kana = expand_repeats(kana, before)
    if _PARTICLE.match(tag) and kana in ("は", "へ", "への", "へと", "へは"):
        return kana.replace("は", "わ").replace("へ", "え")
    if "は" in spelling:
        kana = (_TOPIC_MARKER if _FUNCTION_WORD.match(tag) else _GREETING).sub("わ", kana)
    return mark_long_vowels(kana, _breaks(parts, kana, tag))


def _breaks(parts: list[Piece], kana: str, tag: str) -> set[int]:
    """The offsets in `kana` at which a vowel does not lengthen the one before."""
    is_verb = bool(_VERB.match(tag))
    breaks: set[int] = set()
    start, follows_kanji = 0, False
    for spelling, reading in parts:
        end = start + len(reading)
        has_kanji = bool(KANJI.search(spelling))
        if is_katakana(standard_form(spelling)) or (
            spelling.isalpha() and not has_kanji and not KANA.search(spelling)
        ):
            breaks.update(range(start, end))  # a loanword's long vowels are already ー
        elif not KANA.match(spelling) or (is_verb and follows_kanji):
            breaks.add(start)
        if has_kanji and (last := _LAST_KANJI.get(spelling[-1])) and reading.endswith(last):
            breaks.add(end - len(last))
        if has_kanji and len(spelling) > 1:  # no Chinese reading has a long a
            breaks.update(at for at in range(start, end) if kana[at] == "あ")
        start, follows_kanji = end, has_kanji
    if is_verb and "意志" not in tag:
        breaks.update(found.start() for found in _VERB_ENDING.finditer(kana))
    if "数" in tag or parts[0][0][0].isdecimal():
        breaks.update(found.start() for found in _SYLLABLE_IN_NUMBER.finditer(kana))
    if found := re.search("(?<=[あてで])いう", kana):  # ああいう, っていう
        breaks.add(found.start())
    return breaks

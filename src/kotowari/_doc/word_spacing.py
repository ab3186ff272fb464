"""Where romaji has a space, a hyphen or nothing between two Japanese tokens.

No tag set cuts words as people write them. The patterns read JUMAN, IPADIC and UniDic alike.
"""

import re

from kotowari._doc.doc import Token
from kotowari._text.furigana import KANA, KANJI
from kotowari._text.kana import is_katakana

_NAME = re.compile("名詞-(固有名詞|人名|地名|組織名)|PROPN")
_COMMON_NOUN = re.compile("名詞-(普通名詞$|サ変|一般|普通名詞-(一般|サ変))")
_NUMBER = re.compile("名詞-数")
_SUFFIX = re.compile("接尾辞-(名詞|形状詞|形容詞性名詞)|名詞-接尾")
_INFLECTING = re.compile("動詞|形容詞|助動詞|判定詞|接尾辞-(動詞|形容詞)")
_AUXILIARY = re.compile("助動詞|接尾辞-(動詞|形容詞)|(動詞|形容詞)-接尾")
_NA_ADJECTIVE = re.compile("ナノ?形容詞")
_TE_FORM = re.compile("テ形|ジャ形")
_PAST = re.compile("特殊・タ|助動詞-タ")
_PLAIN_FORM = re.compile("基本形|終止形|連体形")

# The copula, and helpers that are words in their own right. Each tag set spells lemmas its own way.
_FREE_WORD = re.compile(
    "だ|です|だろう|じゃ|や|らしい|べし|(よう|みたい|の|ん|べき|わけ|はず|もの|こと)だ|"
    "する|為る|なる|成る|ある|有る|できる|出来る|くださる|下さる|なさる|為さる|いたす|致す|"
    "いただく|頂く|ござる|御座る"
)
# Endings that IPADIC and UniDic tag as particles.
_ENDINGS = {"て", "で", "ば", "たり", "だり", "ちゃ", "じゃ", "ながら", "つつ", "たって"}
_AFTER_TE = {
    "る",
    "ます",
    "ない",
    "ぬ",
    "ん",
    "た",
    "く",
}  # what is left of いる and いく: 見てない
_FREE_PREFIXES = set("約元各全同故現計満翌当本")
_FREE_SUFFIXES = {
    *("ほど", "程", "ずつ", "くらい", "ぐらい", "ごと", "あたり", "当たり", "同士", "など"),
    *("以上", "以下", "以内", "以外", "以前", "以後", "以降", "以来", "未満", "程度", "前", "前後"),
}
_AFTER_NAME = set("都道府県市区町村郡州駅港湾城氏")  # UniDic tags these as nouns
_PART_OF_NAME = set("語人")  # Nihongo
_CURRENCIES = set("円元")
_PRONOUNS = set("何誰私僕俺彼君皆")  # JUMAN tags these as common nouns
_AFTER_ADJECTIVE = {"ない", "無い", "すぎる", "過ぎる"}
_NAMED_SURFACES = {"第", *_ENDINGS, *_FREE_PREFIXES, *_FREE_SUFFIXES}
_NAMED_SURFACES |= {*_AFTER_NAME, *_PART_OF_NAME, *_CURRENCIES, *_PRONOUNS}
_NAMED_LEMMAS = {"まい", *_AFTER_TE, *_AFTER_ADJECTIVE}


def is_name(token: Token) -> bool:
    return bool(_NAME.match(token.tag))


def is_spaced_by_tag(token: Token) -> bool:
    """Whether no rule names this word, so that its tag and scripts alone decide."""
    lemma = token.lemma
    is_named = token.surface in _NAMED_SURFACES or lemma in _NAMED_LEMMAS
    return not is_named and not _FREE_WORD.fullmatch(lemma)


def separator(left: Token, right: Token) -> str:
    is_spelled_out = _is_japanese(left.surface[-1]) and _is_japanese(right.surface[0])
    if left.tag.startswith("接頭"):
        if left.surface in _FREE_PREFIXES or is_katakana(left.surface):
            return " "
        return "" if is_spelled_out and not is_name(right) and left.surface != "第" else "-"
    if right.surface in _FREE_SUFFIXES:
        return " "
    if _NUMBER.match(left.tag) and (_NUMBER.match(right.tag) or _is_counter(right)):
        if right.surface in _CURRENCIES or is_katakana(right.surface):
            return " "
        return "" if is_spelled_out else "-"
    if is_name(left) and right.surface in _PART_OF_NAME and is_spelled_out:
        return ""
    if is_name(left) and (_SUFFIX.match(right.tag) or right.surface in _AFTER_NAME):
        return "-"
    if _SUFFIX.match(right.tag) and not left.tag.startswith("助詞"):
        if is_katakana(right.surface) or _PLAIN_FORM.search(left.tag):
            return " "
        return "" if is_spelled_out else "-"
    is_one_word = _continues_word(left, right) or _ends_compound(left, right)
    return "" if is_spelled_out and is_one_word else " "


def _is_japanese(letter: str) -> bool:
    return bool(KANA.match(letter) or KANJI.match(letter))


def _is_counter(token: Token) -> bool:
    return "助数" in token.tag or bool(_SUFFIX.match(token.tag))


def _ends_compound(left: Token, right: Token) -> bool:
    """A lone kanji after a noun is in effect a suffix: 冷蔵|庫, 駐車|場."""
    if not KANJI.fullmatch(right.surface) or right.surface in _PRONOUNS:
        return False
    are_nouns = _COMMON_NOUN.match(left.tag) and _COMMON_NOUN.match(right.tag)
    return bool(are_nouns) and not is_katakana(left.surface)


def _continues_word(left: Token, right: Token) -> bool:
    """Whether `right` is an ending of a verb or adjective, or completes a compound verb."""
    if not _INFLECTING.match(left.tag):
        return left.surface in ("て", "で") and "接続助詞" in left.tag and right.lemma in _AFTER_TE
    if right.tag.startswith("助詞"):
        return right.surface in _ENDINGS and not _PLAIN_FORM.search(left.tag)
    if _PAST.search(right.tag):
        return True
    if _FREE_WORD.fullmatch(right.lemma) or right.tag.startswith("判定詞"):
        return False
    if _TE_FORM.search(left.tag):
        return left.tag.startswith(("動詞", "接尾辞-動詞")) and right.lemma in _AFTER_TE
    if left.lemma == "だ" or _PLAIN_FORM.search(left.tag):
        return right.lemma == "まい"
    if _AUXILIARY.match(right.tag) or "助動詞語幹" in right.tag:
        return True
    if left.tag.startswith("形容詞"):
        return right.lemma in _AFTER_ADJECTIVE
    is_bound = right.tag.startswith(("動詞", "形容詞-非自立"))
    return is_bound and left.tag.startswith("動詞") and "連用" in left.tag


def copula_in(token: Token) -> str:
    """The copula that JUMAN counts as a word's ending: です in 元気です, and な in 静かな."""
    if not _NA_ADJECTIVE.search(token.tag) or token.surface in ("ので", "のに", "んで"):
        return ""
    stem = token.lemma.removesuffix("だ")
    ending = token.surface[len(stem) :] if stem and token.surface.startswith(stem) else ""
    return ending if ending.startswith(("だ", "で", "な", "に", "の", "じゃ")) else ""

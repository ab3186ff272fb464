"""One form for the spellings of a word, and JUMAN's 代表表記.

Both are looked up by the lemma, so they serve unknown words and the user's words too.
"""

from __future__ import annotations

import re
from functools import lru_cache, partial
from unicodedata import normalize
from weakref import WeakKeyDictionary

from kotowari._store.arrays import prefixed
from kotowari._store.strings import Strings, pack_strings
from kotowari._text.kana import standard_form
from kotowari._text.number_values import in_digits

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping

    from kotowari._doc.doc import Token
    from kotowari._store.arrays import Arrays, Buffers
    from kotowari._store.model_file import ModelFile

    Rows = Mapping[str, Mapping[str, str]]  # by key, and then by word class

# Word classes. Model files store these letters.
ANY, FUNCTION_WORD, AUXILIARY, VOWEL_VERB, VERB, ADJECTIVE = "*fxeva"
NAME, NUMBER, NOUN, SUFFIX, PREFIX, OTHER = "m1nspo"
DEVERBAL_NOUN = "d"  # only for the spellings that are also a verb's 連用形

# The first pattern that a JUMAN or UniDic tag begins with.
_CLASS_PATTERNS = {
    FUNCTION_WORD: "助詞|助動詞|判定詞",
    AUXILIARY: "接尾辞-(動詞性|形容詞性述語|動詞的|形容詞的)",
    VOWEL_VERB: "動詞-母音動詞",
    VERB: "動詞",
    ADJECTIVE: "形容詞|形状詞",
    NAME: "名詞-(人名|地名|組織名|固有名詞)",
    NUMBER: "名詞-数詞",
    NOUN: "名詞",
    SUFFIX: "接尾辞",
    PREFIX: "接頭辞",
    OTHER: "",
}
_AFTER_NOUN = {*"がをのはもとでやへだ。」』）)", "から", "まで", "より", "です"}
# What JUMAN leaves of a helper verb in 見て|る and 食べちゃ|う.
_CONTRACTED = {"る": "いる", "う": "しまう"}
_CACHED_WORDS = 1 << 16

_normalizers: WeakKeyDictionary[ModelFile, Normalizer] = WeakKeyDictionary()


def plain_form(text: str) -> str:
    """NFKC and lower case, without glyph variants. NFKC would put a space before a lone accent."""
    return normalize("NFKC", standard_form(text)).lower().strip() or text


@lru_cache(maxsize=1 << 12)
def word_class(tag_name: str) -> str:
    return next(name for name, pattern in _CLASS_PATTERNS.items() if re.match(pattern, tag_name))


def lookup_key(lemma: str, tag_name: str) -> str:
    """JUMAN counts the copula as an adjective's ending, but 元気だ and 元気 are one word."""
    if re.search("ナノ?形容詞|助動詞-判定詞", tag_name):
        lemma = lemma.removesuffix("だ") or lemma
    elif "タル形容詞" in tag_name:
        lemma = lemma.removesuffix("たる") or lemma
    elif lemma == "だ" and "デス列" in tag_name:
        lemma = "です"
    return plain_form(lemma)


def pack_normalizer(forms: Rows, canons: Rows, kanji: Mapping[str, str]) -> Buffers:
    """An empty form stands for its key. A class's canons have spaces between them."""

    def packed(rows: Rows) -> Buffers:
        lines = (
            "\t".join([key, *(name + value for name, value in sorted(row.items()))])
            for key, row in rows.items()
        )
        return pack_strings(sorted(lines))

    return {
        **prefixed("forms", packed(forms)),
        **prefixed("canons", packed(canons)),
        **prefixed("kanji", pack_strings(["".join(kanji), "".join(kanji.values())])),
    }


def _row(lines: Strings, key: str) -> dict[str, str]:
    """Sorted lines compress to far less than a trie, and few words are searched for twice."""
    at = lines.bisect(key + "\t")
    found, *cells = lines[at].split("\t") if at < len(lines) else [""]
    return {cell[:1]: cell[1:] for cell in cells} if found == key else {}


def _form(forms: Strings, kanji: dict[int, str], lemma: str, tag_name: str) -> str:
    if tag_name.startswith("接尾辞-動詞性"):
        lemma = _CONTRACTED.get(lemma, lemma)
    key, name = lookup_key(lemma, tag_name), word_class(tag_name)
    if name == NUMBER and (digits := in_digits(key)):
        return digits
    if not (row := _row(forms, key)):
        key = key.translate(kanji)
        row = _row(forms, key)
    # The particle し is never the noun し. But はずだ is the noun はず with the copula.
    stands_apart = name in (FUNCTION_WORD, AUXILIARY) and lemma != key + "だ"
    return row.get(name, "" if stands_apart else row.get(ANY)) or key


def is_continuative(tag_name: str) -> bool:
    return tag_name.endswith("連用形") and tag_name.startswith("動詞")


def may_follow_noun(token: Token) -> bool:
    return token.surface in _AFTER_NOUN or token.lemma == "する"


def _is_used_as_noun(token: Token) -> bool:
    """Whether a verb's 連用形 stands where only a noun can: 引っ越しの日."""
    doc, after = token._doc, token.index + 1
    if after == len(doc) or doc[after].surface in _AFTER_NOUN:
        return True
    is_humble = token.index > 0 and doc[token.index - 1].pos == "接頭辞"  # お待ちする
    return doc[after].lemma == "する" and not is_humble


class Normalizer:
    def __init__(self, arrays: Arrays) -> None:
        self._forms = Strings(arrays.section("forms"))
        self._canons = Strings(arrays.section("canons"))
        kanji = Strings(arrays.section("kanji"))
        arrays.require(len(kanji) == 2 and len(kanji[0]) == len(kanji[1]), "kanji")
        usual = dict(zip(map(ord, kanji[0]), kanji[1], strict=True))
        # These hold no `self`, as a cycle would keep the file mapped.
        self._form = lru_cache(_CACHED_WORDS)(partial(_form, self._forms, usual))
        self._canon_row = lru_cache(_CACHED_WORDS)(partial(_row, self._canons))

    def normalized(self, token: Token) -> str:
        tag = token.tag
        if is_continuative(tag) and _is_used_as_noun(token):
            key = plain_form(token.surface)
            if (noun := _row(self._forms, key).get(DEVERBAL_NOUN)) is not None:
                return noun or key
        return self._form(token.lemma, tag)

    def canon(self, token: Token) -> str | None:
        """None if JUMAN lacks the word, or has several that fit: はし may be 橋, 端 or 箸."""
        lemma = plain_form(token.lemma)
        listed = self._canon_row(lemma).get(word_class(token.tag), "").split()
        canons = [lemma + each if each[0] == "/" else each for each in listed]
        if len(canons) > 1:
            canons = _best_read(canons, token.reading)
        if len(canons) > 1:
            form = self._form(token.lemma, token.tag)
            canons = [c for c in canons if lookup_key(c.partition("/")[0], token.tag) == form]
        return canons[0] if len(canons) == 1 else None


def _best_read(canons: list[str], reading: str) -> list[str]:
    """Those whose readings begin most like the token's, which may be inflected."""

    def likeness(canon: str) -> tuple[bool, int]:
        own = canon.partition("/")[2]
        return own == reading, sum(reading.startswith(own[:n]) for n in range(1, len(own) + 1))

    best = max(map(likeness, canons))
    return [canon for canon in canons if likeness(canon) == best]


def _normalizer_of(file: ModelFile | None) -> Normalizer | None:
    file = file and (file.lender or file)
    if file is None or "normalizer" not in file.description["settings"]:
        return None
    if (found := _normalizers.get(file)) is None:
        found = _normalizers[file] = Normalizer(file.arrays.section("normalizer"))
    return found


def token_normalized(token: Token, file: ModelFile | None) -> str:
    normalizer = _normalizer_of(file)
    return normalizer.normalized(token) if normalizer else plain_form(token.lemma)


def token_canon(token: Token, file: ModelFile | None) -> str | None:
    normalizer = _normalizer_of(file)
    return normalizer.canon(token) if normalizer else None

"""Names for parts of speech, as dictionaries and input methods write them.

The same patterns read a model's tags, so a word moves between tag sets by its class.
"""

import re
from functools import lru_cache

SUPPRESSED = "suppressed"  # an input method's entry that hides a candidate
_PATTERNS = {
    SUPPRESSED: "抑制単語",
    "suffix": "接尾|^助数詞|^suffix",
    "prefix": "接頭|^prefix",
    "auxiliary": r"^助動詞|^aux\b",
    "particle": "^.?助詞|^particle",
    "person": "人名|^姓|^名$|^名のみ|^person|^nr$",
    "place": "地名|地域|^place|^ns$",
    "organisation": "組織|社名|^organi[sz]ation|^nt$",
    "proper noun": r"固有|^prop|^nnps?$|^np$|^nz$",
    "na-adjective": "形容動詞|形動|^形状詞|ナノ?形容詞",
    "verbal noun": "名詞.*[サさザざ]変|[サさザざ]変名詞",
    "adjective": r"^形容詞|^adj|^jj|^a$",
    "adverb": r"^副詞|^adv|^rb|^d$",
    "vowel verb": "一段|母音動詞",
    "consonant verb": "[五四]段|子音動詞",
    "suru verb": "^動詞.*(サ変|サ行変格)|^サ変動詞",
    "verb": r"^動詞|^verb|^vb|^v$",
    "interjection": "感動詞|独立語|^int(j|erjection)|^uh$",
    "conjunction": "^接続詞|conj",
    "adnominal": "^連体詞",
    "number": r"数詞|^数$|名詞-数|^num|^cd$",
    "symbol": "記号|顔文字|句読点|^sym",
    "noun": r"名詞|短縮よみ|サジェスト|アルファベット|品詞なし|慣用句|単漢字|^noun|^nns?$|^n$",
}
_COMPILED = {name: re.compile(pattern, re.IGNORECASE) for name, pattern in _PATTERNS.items()}
# The class to use where a model has no tag of this one. All others fall back on the noun.
BROADER = {
    **dict.fromkeys(("person", "place", "organisation"), "proper noun"),
    **dict.fromkeys(("vowel verb", "consonant verb", "suru verb"), "verb"),
    "na-adjective": "adjective",
}
NOUNS = ("noun", "verbal noun", "proper noun", "person", "place", "organisation")
VERBS = ("verb", "vowel verb", "consonant verb", "suru verb")
INFLECTING = (*VERBS, "adjective", "na-adjective", "noun")

_ROW = re.compile("([あかがさたなはばまらわアカガサタナハバマラワ])[アぁあ]?行")
_ENDINGS = dict(
    zip("あかがさたなはばまらわアカガサタナハバマラワ", "うくぐすつぬうぶむるう" * 2, strict=True)
)


@lru_cache(maxsize=8192)
def class_of(name: str) -> str | None:
    return next((found for found, pattern in _COMPILED.items() if pattern.search(name)), None)


def dictionary_form(word: str, name: str) -> str:
    """MS-IME lists a verb by its stem, and says its row: ググ with ら行五段 is ググる."""
    row = _ROW.search(name) if class_of(name) == "consonant verb" else None
    ending = _ENDINGS[row[1]] if row else "る" if class_of(name) == "vowel verb" else ""
    return word if word.endswith(ending) else word + ending

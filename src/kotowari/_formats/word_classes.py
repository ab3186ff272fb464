"""Names for parts of speech, as dictionaries and input methods write them.

The same patterns read a model's tags, so a word moves between tag sets by its class.
"""

import re
from functools import lru_cache

SUPPRESSED = "suppressed"  # an input method's entry that hides a candidate
_PATTERNS = {
    SUPPRESSED: "抑制単語",
    "suffix": "接尾|^助数詞|^suffix",
    "prefix": "接頭|^冠数詞|^prefix",
    "auxiliary": r"^助動詞|^aux\b",
    "particle": "^.?助詞|^particle",
    "person": "人名|^固有人|^姓|^名$|^名のみ|^person|^per$|^nr$",
    "place": "地名|地域|^place|^loc(ation)?$|^gpe$|^ns$",
    "organisation": "組織|社名|^organi[sz]ation|^org$|^nt$",
    "proper noun": r"固有|^prop|^nnps?$|^np$|^nz$",
    "na-adjective": "形容動詞|形動|^形状詞|ナノ?形容詞",
    "verbal noun": "名詞.*[サさザざ]変|[サさザざ]変名詞",
    "adjective": r"^イ?形容詞|^adj|^jj|^a$",
    "adverb": r"^副詞|^adv|^rb|^d$",
    "vowel verb": "一段|母音動詞",
    "consonant verb": "[五四]段|子音動詞",
    "suru verb": "^動詞.*(サ変|サ行変格)|^[サさ]変動詞",
    "verb": r"^動詞|^[カザラ]変動詞|^verb|^vb|^v$",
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
# Within a class: what a name may say, and the model's tags that say the same, the best first.
_KINDS = {
    "suffix": (
        ("助数", "助数"),
        ("人名|姓名", "接尾-人名", "名詞性名詞接尾辞", "名詞的-一般"),
        ("地名|地域", "接尾-地域", "名詞性特殊接尾辞", "名詞的-一般"),
        ("", "接尾-一般", "名詞性名詞接尾辞", "名詞的-一般"),
    ),
    "prefix": (("数", "数接続", "名詞接頭辞"), ("", "名詞接続", "名詞接頭辞")),
    "particle": (
        ("終助詞", "-終助詞"),
        ("接続助詞", "接続助詞"),
        ("係助詞", "係助詞", "副助詞"),
        ("副助詞", "副助詞"),
        ("格助詞", "格助詞"),
    ),
    "person": (("姓", "人名-姓"), ("^名$|-名$|^名のみ|^固有人名", "人名-名"), ("", "人名-一般")),
    "place": (("国$", "-国"), ("", "(地域|地名)-一般")),
    "symbol": (("", "記号-一般"),),
    "noun": (("副詞的|副詞可能", "副詞的名詞", "副詞可能"), ("", "^名詞-(普通名詞-)?一般")),
    "verb": (("カ変|カ行変格", "^動詞.*(カ変|カ行変格)"), ("ザ変", "ザ変", "ズル")),
}
_INFLECTED = re.compile(
    "未然|連用|連体形|仮定|已然|命令|意志|推量|条件|タ形|テ形|ガル接続|体言接続"
)
_IRREGULAR_ENDINGS = {"サ変": ("する", "ずる"), "ザ変": ("ずる",), "カ変": ("くる", "来る")}
_ROW = re.compile("([あかがさたなはばまらわアカガサタナハバマラワ])[アぁあ]?行")
_ENDINGS = dict(
    zip("あかがさたなはばまらわアカガサタナハバマラワ", "うくぐすつぬうぶむるう" * 2, strict=True)
)


@lru_cache(maxsize=8192)
def class_of(name: str) -> str | None:
    return next((found for found, pattern in _COMPILED.items() if pattern.search(name)), None)


def closest_tags(name: str, tags: dict[int, str]) -> tuple[int, ...]:
    """Of some tags of the class of `name`, those of its kind: 終助詞 is not just any particle."""
    for said, *patterns in _KINDS.get(class_of(name) or "", ()):
        if re.search(said, name):
            for pattern in patterns:
                if found := tuple(at for at, tag in tags.items() if re.search(pattern, tag)):
                    return found
    return tuple(tags)


@lru_cache(maxsize=8192)
def is_inflected(name: str) -> bool:
    """Whether it names a form other than the one that dictionaries list."""
    return bool(_INFLECTED.search(name))


def dictionary_form(word: str, name: str) -> str:
    """MS-IME lists a verb by its stem, and says its row: ググ with ら行五段 is ググる."""
    if class_of(name) in VERBS and "-" not in name:
        for kind, endings in _IRREGULAR_ENDINGS.items():
            if kind in name:
                stems = tuple(ending[0] for ending in endings)
                if word.endswith(endings):
                    return word
                return word + ("る" if word.endswith(stems) else endings[0])
    row = _ROW.search(name) if class_of(name) == "consonant verb" else None
    ending = _ENDINGS[row[1]] if row else "る" if class_of(name) == "vowel verb" else ""
    return word if word.endswith(ending) else word + ending

"""Romaji to hiragana, as input methods type it."""

import re
from itertools import chain, combinations, islice

from kotowari._text.folding import fold

_BY_CONSONANT = {
    "": "あ い う え お",
    "k": "か き く け こ",
    "c": "か し く せ こ",
    "q": "くぁ くぃ く くぇ くぉ",
    "g": "が ぎ ぐ げ ご",
    "s": "さ し す せ そ",
    "z": "ざ じ ず ぜ ぞ",
    "t": "た ち つ て と",
    "d": "だ ぢ づ で ど",
    "n": "な に ぬ ね の",
    "h": "は ひ ふ へ ほ",
    "b": "ば び ぶ べ ぼ",
    "p": "ぱ ぴ ぷ ぺ ぽ",
    "m": "ま み む め も",
    "y": "や い ゆ いぇ よ",
    "r": "ら り る れ ろ",
    "w": "わ うぃ う うぇ を",
    "wh": "うぁ うぃ う うぇ うぉ",
    "sh": "しゃ し しゅ しぇ しょ",
    "ch": "ちゃ ち ちゅ ちぇ ちょ",
    "j": "じゃ じ じゅ じぇ じょ",
    "ts": "つぁ つぃ つ つぇ つぉ",
    "f": "ふぁ ふぃ ふ ふぇ ふぉ",
    "v": "ゔぁ ゔぃ ゔ ゔぇ ゔぉ",
    "x": "ぁ ぃ ぅ ぇ ぉ",
    "l": "ぁ ぃ ぅ ぇ ぉ",
}
_WITH_SMALL_Y = (
    "ky:き gy:ぎ sy:し zy:じ jy:じ ty:ち cy:ち dy:ぢ ny:に hy:ひ by:び py:ぴ my:み ry:り"
)
_WITH_SMALL_Y += " fy:ふ vy:ゔ qy:く th:て dh:で xy: ly:"
_WITH_SMALL_VOWEL = "tw:と dw:ど kw:く qw:く gw:ぐ sw:す zw:ず fw:ふ"
_OTHERS = (
    "xtu:っ ltu:っ xtsu:っ ltsu:っ xwa:ゎ lwa:ゎ xka:ヵ lka:ヵ xke:ヶ lke:ヶ wyi:ゐ wye:ゑ "
    "hwa:ふぁ hwi:ふぃ hwe:ふぇ hwo:ふぉ hwyu:ふゅ t'i:てぃ t'u:とぅ t'yu:てゅ d'i:でぃ d'u:どぅ "
    "d'yu:でゅ xn:ん n':ん -:ー ~:〜 ,:、 .:。 [:「 ]:」 /:・ "
    "z-:〜 z,:‥ z.:… z[:『 z]:』 z/:・ zh:← zj:↓ zk:↑ zl:→"
)
_MOST_READINGS = 8


def _table() -> dict[str, str]:
    rows = {consonant: row.split() for consonant, row in _BY_CONSONANT.items()}
    for pairs, endings in ((_WITH_SMALL_Y, "ゃぃゅぇょ"), (_WITH_SMALL_VOWEL, "ぁぃぅぇぉ")):
        for consonant, _, kana in (pair.partition(":") for pair in pairs.split()):
            rows[consonant] = [kana + ending for ending in endings]
    table = {c + v: kana for c, row in rows.items() for v, kana in zip("aiueo", row, strict=True)}
    return table | dict(pair.split(":") for pair in _OTHERS.split())


_KANA = _table()
_SYLLABLE = re.compile(
    r"(?P<kept>\d+(?:[.,]\d+)*|[A-Z][a-z]+|[A-Z]+|w{3,}|ww(?![aiueohy]))"
    rf"|(?P<kana>{'|'.join(map(re.escape, sorted(_KANA, key=len, reverse=True)))})"
    r"|nn(?P<after_nn>y?[aiueo])"
    r"|(?P<n>nn?|m(?=[bp]))"
    r"|(?P<double>(?P<consonant>[b-df-hj-mp-tv-z])(?=(?P=consonant))|t(?=ch))"
)


def _kana(match: re.Match[str], nn_is_one: bool = False) -> str:
    if rest := match["after_nn"]:
        return "ん" + _KANA[rest if nn_is_one else "n" + rest]
    return match["kept"] or _KANA.get(match["kana"]) or ("ん" if match["n"] else "っ")


def _narrow(text: str) -> str:
    return "".join(fold(letter) if "！" <= letter <= "～" else letter for letter in text)


def _spell(text: str, single_nn: frozenset[int]) -> str:
    """`single_nn` holds the offsets at which nn is ん alone, although a vowel or y follows."""
    return _SYLLABLE.sub(lambda match: _kana(match, match.start() in single_nn), text)


def romaji_to_kana(text: str) -> str:
    """The usual reading of `text`: the first of `kana_readings`."""
    return _SYLLABLE.sub(_kana, _narrow(text))


def kana_readings(text: str) -> list[str]:
    """The kana that `text` may spell, at most 8, with the usual reading first.

    - Hepburn, Kunrei and the spellings of Mozc and MS-IME all work, in either width: shi and si,
      thi and t'i for てぃ, dwu and d'u for どぅ, kwa for くぁ, hwa for ふぁ.
    - x or l makes a kana small: xa, xtu, xya, xwa, xka, xke. A doubled consonant is っ.
    - ん is nn, n' or xn, n before a consonant or at the end, and m before b or p.
    - nn before a vowel or y has two readings. In the usual one the second n starts a syllable, so
      that konnya is こんにゃ. In the other it is こんや.
    - `- ~ , . [ ] /` are ー〜、。「」・, `z- z, z. z[ z] z/` are 〜‥…『』・, and zh zj zk zl
      are ←↓↑→.
    - A number, a word that starts with a capital, www, and whatever is not romaji stay as they are.

    >>> kana_readings("konnya")
    ['こんにゃ', 'こんや']
    """
    text = _narrow(text)
    places = [match.start() for match in _SYLLABLE.finditer(text) if match["after_nn"]]
    # People keep to one habit, so every nn read the other way comes before any mixture.
    mixtures = (chosen for n in range(1, len(places)) for chosen in combinations(places, n))
    choices = chain([(), places] if places else [()], mixtures)
    return [_spell(text, frozenset(chosen)) for chosen in islice(choices, _MOST_READINGS)]

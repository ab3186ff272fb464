"""Rules for contractions, Kansai speech and coined words."""

from collections.abc import Sequence
from dataclasses import replace
from random import Random

from kotowari._formats.juman import juman_tag
from kotowari._formats.sentence import Word
from kotowari._text.kana import is_hiragana

from .conjugation import I_ADJECTIVE, RA_ROW, VOWEL_VERB, slurred_adjectives
from .edits import (
    FINAL_PARTICLE,
    Edit,
    Rule,
    ends_sentence,
    form_of,
    is_suffix,
    new_word,
    with_beginning,
    with_ending,
)

_TE = "タ系連用テ形"
_NEGATIVE = "接尾辞 形容詞性述語接尾辞 イ形容詞アウオ段"
_KANSAI_COPULA = {
    "だ": "や",
    "です": "や",
    "だった": "やった",
    "でした": "やった",
    "だったら": "やったら",
    "だろう": "やろ",
    "でしょう": "やろ",
}
_AFTER_N = [
    new_word(particle, particle, FINAL_PARTICLE)
    for particle in ("の", "の", "の", "じゃん", "ねん")
]


def _is_te(word: Word) -> bool:
    is_verbal = word.tag.pos == "動詞" or word.tag.fields[1] == "動詞性接尾辞"
    return is_verbal and form_of(word) == _TE and len(word.surface) > 1


def _as_cha(word: Word) -> Word:
    return with_ending(word, 1, "ちゃ" if word.surface[-1] == "て" else "じゃ", "タ系連用チャ形")


def te_ru(word: Word, iru: Word, _: Word, random: Random) -> Edit:
    """している: してる"""
    if _is_te(word) and is_suffix(iru, "いる"):
        return 2, [word, with_beginning(iru, 1, "")] if len(iru.surface) > 1 else [word]
    return None


def te_n(word: Word, iru: Word, after: Word, random: Random) -> Edit:
    """している: してんの"""
    if not _is_te(word) or iru.surface not in ("いる", "る") or iru.tag.pos != "接尾辞":
        return None
    if after.lemma in ("のだ", "んだ") and len(after.surface) > 1:
        return 3, [word, with_beginning(after, 1, "ん")]
    contracted = [word, Word("ん", iru.tag, "る", "ん")]
    if after.surface == "の":
        return 2, contracted
    if ends_sentence(after):
        return 2, [*contracted, random.choice(_AFTER_N)]
    return None


def ru_as_n(word: Word, after: Word, _: Word, random: Random) -> Edit:
    """あるの: あんの"""
    is_plain = word.tag.pos == "動詞" and form_of(word) == "基本形" and word.surface[-1] == "る"
    if is_plain and after.surface == "の":
        return 1, [with_ending(word, 1, "ん")]
    if is_plain and after.tag.fields[1] == "句点" and random.random() < 0.2:
        return 1, [
            with_ending(word, 1, "ん"),
            new_word(*random.choice(["のの", "なな"]), FINAL_PARTICLE),
        ]
    return None


def chau(word: Word, after: Word, _: Word, random: Random) -> Edit:
    """してしまう: しちゃう; しては: しちゃ"""
    if _is_te(word) and is_suffix(after, "しまう"):
        return 2, [_as_cha(word), with_beginning(after, 2, "")]
    return (2, [_as_cha(word)]) if _is_te(word) and after.surface == "は" else None


def toku(word: Word, after: Word, _: Word, random: Random) -> Edit:
    """しておく: しとく; していく: してく"""
    if _is_te(word) and is_suffix(after, "おく"):
        fused = with_beginning(after, 1, "と" if word.surface[-1] == "て" else "ど")
        return 2, [with_ending(word, 1, "", "タ接連用形"), fused]
    if _is_te(word) and is_suffix(after, "いく") and after.surface[1:2] != "っ":
        return 2, [word, replace(with_beginning(after, 1, ""), lemma="いく")]
    return None


def toru(word: Word, iru: Word, _: Word, random: Random) -> Edit:
    """している: しとる, してはる"""
    ending = {"いる": "る", "る": "る", "いた": "った", "た": "った"}.get(iru.surface)
    if not (_is_te(word) and iru.tag.pos == "接尾辞" and ending):
        return None
    tag = f"接尾辞 動詞性接尾辞 {RA_ROW} {form_of(iru)}"
    if random.random() < 0.4:
        return 2, [word, new_word(f"は{ending}", "はる", tag)]
    first = "と" if word.surface[-1] == "て" else "ど"
    return 2, [with_ending(word, 1, "", "タ接連用形"), new_word(first + ending, f"{first}る", tag)]


def _is_negated(word: Word, after: Word) -> bool:
    return form_of(word) == "未然形" and is_suffix(after, "ない")


def n_nai(word: Word, nai: Word, _: Word, random: Random) -> Edit:
    """わからない: わかんない"""
    is_contracted = word.tag.fields[2] == RA_ROW or word.surface in ("くれ", "られ")
    if _is_negated(word, nai) and len(word.surface) > 1 and is_contracted:
        return 1, [with_ending(word, 1, "ん")]
    return None


def nee(word: Word, nai: Word, after: Word, random: Random) -> Edit:
    """知らない: 知らねえ, 知らね"""
    if nai.surface != "ない" or nai.lemma != "ない":
        return None
    contracted = n_nai(word, nai, after, random) if random.random() < 0.3 else None
    is_clipped = after.tag.fields[1] == "句点" and random.random() < 0.5
    slurred = with_ending(nai, 2, "ね" if is_clipped else "ね" + random.choice("ええーーぇ"))
    return 2, [*(contracted[1] if contracted else [word]), slurred]


def hen(word: Word, nai: Word, _: Word, random: Random) -> Edit:
    """知らない: 知らん, 知らへん"""
    if not _is_negated(word, nai) or nai.surface not in ("ない", "なかった"):
        return None
    negative = random.choice(["ん", "へん"])
    if word.tag.fields[2] == "サ変動詞":
        word = with_ending(word, 1, "せ" if negative == "ん" else "せえ")
        word.tag = juman_tag((*word.tag.fields[:3], "文語未然形"))
    elif word.tag.fields[2] == VOWEL_VERB and negative == "へん" and word.surface[-1] in "きみりび":
        negative = "ひん"
    past, form = ("かった", "タ形") if nai.surface == "なかった" else ("", "音便基本形")
    return 2, [word, new_word(negative + past, "ぬ", f"助動詞 * 助動詞ぬ型 {form}")]


def nakya(word: Word, nai: Word, after: Word, random: Random) -> Edit:
    """行かなければ: 行かなきゃ, 行かなくちゃ"""
    if _is_negated(word, nai) and (
        nai.surface == "なければ" or (nai.surface == "ない" and ends_sentence(after))
    ):
        surface, form = random.choice([("なきゃ", "音便条件形２"), ("なくちゃ", "タ系連用チャ形")])
        return 2, [word, new_word(surface, "ない", f"{_NEGATIVE} {form}")]
    return None


def akan(word: Word, nai: Word, after: Word, random: Random) -> Edit:
    """行かない: 行かなあかん; だめだ: あかん"""
    forbidden = new_word("あかん", "あかん", f"形容詞 * {I_ADJECTIVE} 基本形")
    if word.lemma in ("だめだ", "ダメだ", "駄目だ", "無理だ") and form_of(word).endswith(
        ("基本形", "語幹")
    ):
        return 1, [forbidden]
    if _is_negated(word, nai) and nai.surface == "ない" and after.tag.pos in ("助詞", "特殊"):
        if word.tag.fields[2] == "サ変動詞" and random.random() < 0.5:
            word = with_ending(word, 1, "せ", "文語未然形")
        return 2, [word, new_word("な", "ない", f"{_NEGATIVE} 音便条件形２"), forbidden]
    return None


def slurred(word: Word, after: Word, _: Word, random: Random) -> Edit:
    """すごい: すげえ, すごっ"""
    if word.tag.pos != "形容詞" or form_of(word) != "基本形" or word.surface[-1] != "い":
        return None
    if after.tag.fields[1] == "句点" and word.surface != "いい" and random.random() < 0.5:
        return 1, [with_ending(word, 1, "っ", "語幹")]
    if forms := slurred_adjectives(word.surface, (word.reading or "").partition("/")[0]):
        surface, reading = random.choice(forms)
        return 1, [Word(surface, word.tag, word.lemma, reading)]
    return None


def ssu(word: Word, desu: Word, _: Word, random: Random) -> Edit:
    """いいです: いいっす"""
    return (2, [word, with_ending(desu, 2, "っす")]) if desu.surface == "です" else None


def kansai_copula(word: Word, after: Word, _: Word, random: Random) -> Edit:
    """雨だ: 雨や, 雨やねん; 好きだ: 好きや"""
    if word.tag.pos == "判定詞" and word.surface in _KANSAI_COPULA:
        surface = _KANSAI_COPULA[word.surface]
        form = {"や": "基本形", "やろ": "ダ列基本省略推量形", "やった": "ダ列タ形"}
        copula = with_ending(word, len(word.surface), surface, form.get(surface))
    elif word.tag.fields[2].startswith("ナ") and word.surface.endswith(("だ", "です")):
        copula = with_ending(word, 1 + word.surface.endswith("です"), "や", "ヤ列基本形")
    else:
        return None
    if copula.surface[-1] == "や" and ends_sentence(after):
        particle = random.choice(["ねん", "で", "な", "わ", "なあ", "し", "けど", "から"])
        tag = "助詞 接続助詞 * *" if particle in ("し", "けど", "から") else FINAL_PARTICLE
        return 1 + (after.tag.pos == "助詞"), [copula, new_word(particle, particle, tag)]
    return 1, [copula]


def kansai_words(word: Word, after: Word, _: Word, random: Random) -> Edit:
    """いい: ええ; 言って: 言うて; 本当に: ほんまに; 違う: ちゃう; そうだ: せや"""
    if word.lemma == "違う" and word.surface in ("違う", "違い") and word.tag.pos == "動詞":
        said = "ちゃ" + word.surface[1:]
        return 1, [Word(said, word.tag, word.lemma, said)]
    is_so = word.surface == "そう" and word.tag.pos == "指示詞"
    if is_so and after.tag.pos == "判定詞" and after.surface in ("だ", "です"):
        copula = with_ending(after, len(after.surface), "や", "基本形")
        return 2, [Word("せ", word.tag, word.lemma, "せ"), copula]
    if word.surface in ("いい", "良い") and word.tag.pos == "形容詞":
        taken = 1 + (after.surface == "です")
        return taken, [Word("ええ", word.tag, "いい", "ええ")]
    if word.surface in ("言って", "いって", "言った") and word.lemma in ("言う", "いう"):
        return 1, [with_ending(word, 2, f"う{word.surface[-1]}")]
    if word.surface.startswith("本当") and word.tag.pos != "名詞":
        return 1, [with_beginning(word, 2, "ほんま")]
    return None


def n_for_no(word: Word, no: Word, _: Word, random: Random) -> Edit:
    """いいのか: いいんか; そんなの: そんなん"""
    is_nominal = no.tag.fields[1] == "形式名詞" or no.tag.pos == "助動詞"
    if no.surface.startswith("の") and is_nominal and not word.surface.endswith("ん"):
        return 2, [word, with_beginning(no, 1, "ん")]
    return None


def final_particle(word: Word, after: Word, _: Word, random: Random) -> Edit:
    """行く: 行くじゃん, 行くねん"""
    is_predicate = word.tag.pos in ("動詞", "形容詞", "接尾辞") and form_of(word) in (
        "基本形",
        "タ形",
    )
    if is_predicate and word.lemma != "ます" and after.tag.fields[1] == "句点":
        particle = random.choice(
            ["じゃん", "じゃん", "やん", "ねん", "わ", "やろ", "よ", "ぞ", "で", "っけ"]
        )
        return 1, [word, new_word(particle, particle, FINAL_PARTICLE)]
    return None


def coined(stems: Sequence[str]) -> Rule:
    def coin(word: Word, _: Word, __: Word, random: Random) -> Edit:
        """走った: バズった, with the beginning of any katakana word for a stem"""
        stem = (word.lemma or "")[:-1]
        is_regular = word.tag.fields[:3] in (("動詞", "*", RA_ROW), ("形容詞", "*", I_ADJECTIVE))
        ending = word.surface.removeprefix(stem)
        if (
            not is_regular
            or is_hiragana(stem)
            or not is_hiragana(ending)
            or "文語" in form_of(word)
        ):
            return None
        new = random.choice(stems)
        return 1, [Word(new + ending, word.tag, new + (word.lemma or "")[-1], None)]

    return coin

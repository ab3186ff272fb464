"""Rewrites tagged sentences as people type them: contracted, in Kansai speech, or in hiragana.

A rule looks at the words from one place on. If it applies, it gives how many of them to take out,
and the words to put in their place.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise
from random import Random

from kotowari._formats.juman import juman_tag
from kotowari._formats.sentence import Sentence, Word
from kotowari._text.kana import is_hiragana, is_katakana

from .conjugation import I_ADJECTIVE, RA_ROW, VOWEL_VERB, respelled_reading, slurred_adjectives
from .dictionary import NAMES

Edit = tuple[int, list[Word]] | None
Rule = Callable[[Word, Word, Word, Random], Edit]  # a word, and the two after it

_TE = "タ系連用テ形"
_FINAL = "助詞 終助詞 * *"
_NEGATIVE = "接尾辞 形容詞性述語接尾辞 イ形容詞アウオ段"
_LONGEST = 40  # letters: a longer sentence teaches little more, and takes longer
_KANSAI_COPULA = {
    "だ": "や",
    "です": "や",
    "だった": "やった",
    "でした": "やった",
    "だったら": "やったら",
    "だろう": "やろ",
    "でしょう": "やろ",
}


def _word(surface: str, lemma: str, tag: str) -> Word:
    return Word(surface, juman_tag(tuple(tag.split())), lemma, surface)


_END = _word("", "", "特殊 句点 * *")


def _form(word: Word) -> str:
    return word.tag.fields[3]


def _is_suffix(word: Word, lemma: str) -> bool:
    return word.tag.pos == "接尾辞" and word.lemma == lemma


def _ends(word: Word) -> bool:
    return word.tag.fields[1] in ("句点", "括弧終", "終助詞")


def _ending(word: Word, size: int, ending: str, form: str | None = None) -> Word:
    """With `ending` in place of its last letters, and perhaps as another form."""
    surface = word.surface[: len(word.surface) - size] + ending
    reading = respelled_reading(word.surface, (word.reading or "").partition("/")[0], surface)
    tag = juman_tag((*word.tag.fields[:3], form)) if form else word.tag
    return Word(surface, tag, word.lemma, reading)


def _beginning(word: Word, size: int, beginning: str) -> Word:
    surface, lemma = (beginning + text[size:] for text in (word.surface, word.lemma or ""))
    return Word(surface, word.tag, lemma, surface)


def _is_te(word: Word) -> bool:
    is_verbal = word.tag.pos == "動詞" or word.tag.fields[1] == "動詞性接尾辞"
    return is_verbal and _form(word) == _TE and len(word.surface) > 1


def _as_cha(word: Word) -> Word:
    return _ending(word, 1, "ちゃ" if word.surface[-1] == "て" else "じゃ", "タ系連用チャ形")


def te_ru(word: Word, iru: Word, _: Word, random: Random) -> Edit:
    """している: してる"""
    if _is_te(word) and _is_suffix(iru, "いる"):
        return 2, [word, _beginning(iru, 1, "")] if len(iru.surface) > 1 else [word]
    return None


def te_n(word: Word, iru: Word, after: Word, random: Random) -> Edit:
    """している: してんの"""
    if not _is_te(word) or iru.surface not in ("いる", "る") or iru.tag.pos != "接尾辞":
        return None
    if after.lemma in ("のだ", "んだ") and len(after.surface) > 1:
        return 3, [word, _beginning(after, 1, "ん")]
    contracted = [word, Word("ん", iru.tag, "る", "ん")]
    if after.surface == "の":
        return 2, contracted
    if _ends(after):
        return 2, [*contracted, random.choice(_AFTER_N)]
    return None


def ru_as_n(word: Word, after: Word, _: Word, random: Random) -> Edit:
    """あるの: あんの"""
    is_plain = word.tag.pos == "動詞" and _form(word) == "基本形" and word.surface[-1] == "る"
    if is_plain and after.surface == "の":
        return 1, [_ending(word, 1, "ん")]
    if is_plain and after.tag.fields[1] == "句点" and random.random() < 0.2:
        return 1, [_ending(word, 1, "ん"), _word(*random.choice(["のの", "なな"]), _FINAL)]
    return None


def chau(word: Word, after: Word, _: Word, random: Random) -> Edit:
    """してしまう: しちゃう; しては: しちゃ"""
    if _is_te(word) and _is_suffix(after, "しまう"):
        return 2, [_as_cha(word), _beginning(after, 2, "")]
    return (2, [_as_cha(word)]) if _is_te(word) and after.surface == "は" else None


def toku(word: Word, after: Word, _: Word, random: Random) -> Edit:
    """しておく: しとく; していく: してく"""
    if _is_te(word) and _is_suffix(after, "おく"):
        fused = _beginning(after, 1, "と" if word.surface[-1] == "て" else "ど")
        return 2, [_ending(word, 1, "", "タ接連用形"), fused]
    if _is_te(word) and _is_suffix(after, "いく") and after.surface[1:2] != "っ":
        return 2, [word, replace(_beginning(after, 1, ""), lemma="いく")]
    return None


def toru(word: Word, iru: Word, _: Word, random: Random) -> Edit:
    """している: しとる, してはる"""
    ending = {"いる": "る", "る": "る", "いた": "った", "た": "った"}.get(iru.surface)
    if not (_is_te(word) and iru.tag.pos == "接尾辞" and ending):
        return None
    tag = f"接尾辞 動詞性接尾辞 {RA_ROW} {_form(iru)}"
    if random.random() < 0.4:
        return 2, [word, _word(f"は{ending}", "はる", tag)]
    first = "と" if word.surface[-1] == "て" else "ど"
    return 2, [_ending(word, 1, "", "タ接連用形"), _word(first + ending, f"{first}る", tag)]


def _is_negated(word: Word, after: Word) -> bool:
    return _form(word) == "未然形" and _is_suffix(after, "ない")


def n_nai(word: Word, nai: Word, _: Word, random: Random) -> Edit:
    """わからない: わかんない"""
    is_contracted = word.tag.fields[2] == RA_ROW or word.surface in ("くれ", "られ")
    if _is_negated(word, nai) and len(word.surface) > 1 and is_contracted:
        return 1, [_ending(word, 1, "ん")]
    return None


def nee(word: Word, nai: Word, _: Word, random: Random) -> Edit:
    """知らない: 知らねえ"""
    if nai.surface != "ない" or nai.lemma != "ない":
        return None
    contracted = n_nai(word, nai, _, random) if random.random() < 0.3 else None
    slurred = _ending(nai, 2, "ね" + random.choice("ええーーぇ"))
    return 2, [*(contracted[1] if contracted else [word]), slurred]


def hen(word: Word, nai: Word, _: Word, random: Random) -> Edit:
    """知らない: 知らん, 知らへん"""
    if not _is_negated(word, nai) or nai.surface not in ("ない", "なかった"):
        return None
    negative = random.choice(["ん", "へん"])
    if word.tag.fields[2] == "サ変動詞":
        word = _ending(word, 1, "せ" if negative == "ん" else "せえ")
        word.tag = juman_tag((*word.tag.fields[:3], "文語未然形"))
    elif word.tag.fields[2] == VOWEL_VERB and negative == "へん" and word.surface[-1] in "きみりび":
        negative = "ひん"
    past, form = ("かった", "タ形") if nai.surface == "なかった" else ("", "音便基本形")
    return 2, [word, _word(negative + past, "ぬ", f"助動詞 * 助動詞ぬ型 {form}")]


def nakya(word: Word, nai: Word, after: Word, random: Random) -> Edit:
    """行かなければ: 行かなきゃ, 行かなくちゃ"""
    if _is_negated(word, nai) and (
        nai.surface == "なければ" or (nai.surface == "ない" and _ends(after))
    ):
        surface, form = random.choice([("なきゃ", "音便条件形２"), ("なくちゃ", "タ系連用チャ形")])
        return 2, [word, _word(surface, "ない", f"{_NEGATIVE} {form}")]
    return None


def akan(word: Word, nai: Word, after: Word, random: Random) -> Edit:
    """行かない: 行かなあかん; だめだ: あかん"""
    forbidden = _word("あかん", "あかん", f"形容詞 * {I_ADJECTIVE} 基本形")
    if word.lemma in ("だめだ", "ダメだ", "駄目だ", "無理だ") and _form(word).endswith(
        ("基本形", "語幹")
    ):
        return 1, [forbidden]
    if _is_negated(word, nai) and nai.surface == "ない" and after.tag.pos in ("助詞", "特殊"):
        if word.tag.fields[2] == "サ変動詞" and random.random() < 0.5:
            word = _ending(word, 1, "せ", "文語未然形")
        return 2, [word, _word("な", "ない", f"{_NEGATIVE} 音便条件形２"), forbidden]
    return None


def slurred(word: Word, after: Word, _: Word, random: Random) -> Edit:
    """すごい: すげえ, すごっ"""
    if word.tag.pos != "形容詞" or _form(word) != "基本形" or word.surface[-1] != "い":
        return None
    if after.tag.fields[1] == "句点" and word.surface != "いい" and random.random() < 0.5:
        return 1, [_ending(word, 1, "っ", "語幹")]
    if forms := slurred_adjectives(word.surface, (word.reading or "").partition("/")[0]):
        surface, reading = random.choice(forms)
        return 1, [Word(surface, word.tag, word.lemma, reading)]
    return None


def ssu(word: Word, desu: Word, _: Word, random: Random) -> Edit:
    """いいです: いいっす"""
    return (2, [word, _ending(desu, 2, "っす")]) if desu.surface == "です" else None


def kansai_copula(word: Word, after: Word, _: Word, random: Random) -> Edit:
    """雨だ: 雨や, 雨やねん; 好きだ: 好きや"""
    if word.tag.pos == "判定詞" and word.surface in _KANSAI_COPULA:
        surface = _KANSAI_COPULA[word.surface]
        form = {"や": "基本形", "やろ": "ダ列基本省略推量形", "やった": "ダ列タ形"}
        copula = _ending(word, len(word.surface), surface, form.get(surface))
    elif word.tag.fields[2].startswith("ナ") and word.surface.endswith(("だ", "です")):
        copula = _ending(word, 1 + word.surface.endswith("です"), "や", "ヤ列基本形")
    else:
        return None
    if copula.surface[-1] == "や" and _ends(after):
        particle = random.choice(["ねん", "で", "な", "わ", "なあ", "し", "けど", "から"])
        tag = "助詞 接続助詞 * *" if particle in ("し", "けど", "から") else _FINAL
        return 1 + (after.tag.pos == "助詞"), [copula, _word(particle, particle, tag)]
    return 1, [copula]


def kansai_words(word: Word, after: Word, _: Word, random: Random) -> Edit:
    """いい: ええ; 言って: 言うて; 本当に: ほんまに"""
    if word.surface in ("いい", "良い") and word.tag.pos == "形容詞":
        taken = 1 + (after.surface == "です")
        return taken, [Word("ええ", word.tag, "いい", "ええ")]
    if word.surface in ("言って", "いって", "言った") and word.lemma in ("言う", "いう"):
        return 1, [_ending(word, 2, f"う{word.surface[-1]}")]
    if word.surface.startswith("本当") and word.tag.pos != "名詞":
        return 1, [_beginning(word, 2, "ほんま")]
    return None


def n_for_no(word: Word, no: Word, _: Word, random: Random) -> Edit:
    """いいのか: いいんか; そんなの: そんなん"""
    is_nominal = no.tag.fields[1] == "形式名詞" or no.tag.pos == "助動詞"
    if no.surface.startswith("の") and is_nominal and not word.surface.endswith("ん"):
        return 2, [word, _beginning(no, 1, "ん")]
    return None


def final_particle(word: Word, after: Word, _: Word, random: Random) -> Edit:
    """行く: 行くじゃん, 行くねん"""
    is_predicate = word.tag.pos in ("動詞", "形容詞", "接尾辞") and _form(word) in (
        "基本形",
        "タ形",
    )
    if is_predicate and word.lemma != "ます" and after.tag.fields[1] == "句点":
        particle = random.choice(
            ["じゃん", "じゃん", "やん", "ねん", "わ", "やろ", "よ", "ぞ", "で", "っけ"]
        )
        return 1, [word, _word(particle, particle, _FINAL)]
    return None


def coined(stems: Sequence[str]) -> Rule:
    def coin(word: Word, _: Word, __: Word, random: Random) -> Edit:
        """走った: バズった, with the beginning of any katakana word for a stem"""
        stem = (word.lemma or "")[:-1]
        is_regular = word.tag.fields[:3] in (("動詞", "*", RA_ROW), ("形容詞", "*", I_ADJECTIVE))
        ending = word.surface.removeprefix(stem)
        if not is_regular or is_hiragana(stem) or not is_hiragana(ending) or "文語" in _form(word):
            return None
        new = random.choice(stems)
        return 1, [Word(new + ending, word.tag, new + (word.lemma or "")[-1], None)]

    return coin


_AFTER_N = [_word(particle, particle, _FINAL) for particle in ("の", "の", "の", "じゃん", "ねん")]
# Each with the number of sentences that it rewrites.
_RULES: dict[Rule, int] = {
    te_ru: 150,
    te_n: 150,
    ru_as_n: 80,
    chau: 150,
    toku: 100,
    toru: 120,
    n_nai: 150,
    nee: 120,
    hen: 250,
    nakya: 80,
    akan: 100,
    slurred: 150,
    ssu: 60,
    kansai_copula: 250,
    kansai_words: 150,
    n_for_no: 80,
    final_particle: 200,
}
_COINED = 700
_IN_HIRAGANA = 1800
_ECHOING = 600


def _edits(rule: Rule, words: list[Word], random: Random) -> Iterator[list[Word]]:
    padded = [*words, _END, _END]
    for at, word in enumerate(words):
        if edit := rule(word, padded[at + 1], padded[at + 2], random):
            taken, given = edit
            yield [*words[:at], *given, *words[at + taken :]]


def in_hiragana(words: list[Word], random: Random) -> list[Word] | None:
    """Katakana stays in most sentences, as it does in books for children."""
    keeps_katakana = random.random() < 0.7
    respelled = []
    for word in words:
        reading = (word.reading or "").partition("/")[0]
        is_katakana_word = is_katakana(word.surface)
        if (
            word.tag.pos == "特殊"
            or is_hiragana(word.surface)
            or (is_katakana_word and keeps_katakana)
        ):
            respelled.append(word)
        elif word.tag.fields[1] in NAMES:
            return None  # it would be an unknown word, and teach that those are common in hiragana
        elif not is_hiragana(reading) or word.surface[0].isdecimal() or word.surface < "ぁ":
            return None
        else:
            lemma = respelled_reading(word.surface, reading, word.lemma or word.surface)
            is_come = word.tag.fields[2] == "カ変動詞来"
            tag = (
                juman_tag((*word.tag.fields[:2], "カ変動詞", _form(word))) if is_come else word.tag
            )
            respelled.append(Word(reading, tag, "くる" if is_come else lemma, reading))
    return respelled if respelled != words else None


def _as_list(before: Word, word: Word, random: Random) -> list[Word]:
    """猫が: 猫も猫も猫が, 猫と猫が. `echoing` then makes the nouns differ."""
    if before.tag.fields[1] != "普通名詞" or word.tag.pos != "助詞" or random.random() < 0.6:
        return [word]
    particle = random.choice("ももとや")
    tag = (
        "助詞 副助詞 * *"
        if particle == "も"
        else "助詞 格助詞 * *"
        if particle == "と"
        else "助詞 接続助詞 * *"
    )
    return [*[_word(particle, particle, tag), before] * random.choice((1, 2)), word]


def echoing(words: list[Word], nouns: Sequence[Word], random: Random) -> list[Word]:
    """With nouns that begin or end as the particles beside them do, as in かにに and ははは.

    In hiragana these are the hardest to cut, and a corpus has few.
    """
    words = [*chain.from_iterable(_as_list(*pair, random) for pair in pairwise([_END, *words]))]
    padded = [_END, *words, _END]
    for at, word in enumerate(words):
        if word.tag.fields[1] == "普通名詞":
            before, after = (
                w.surface if w.tag.pos == "助詞" else "" for w in padded[at : at + 3 : 2]
            )
            echoes = [(n.surface[0] == before) + (n.surface[-1] == after) for n in nouns]
            if any(echoes):
                words[at] = random.choices(nouns, [count**7 for count in echoes])[0]
    return words


def _short_nouns(sentences: Sequence[Sentence]) -> list[Word]:
    words = (word for sentence in sentences for word in sentence.words)
    readings = sorted({word.reading or "" for word in words if word.tag.fields[1] == "普通名詞"})
    short = (kana for kana in readings if 1 < len(kana) < 4 and is_hiragana(kana))
    return [_word(kana, kana, "名詞 普通名詞 * *") for kana in short]


def with_rewritten(sentences: Sequence[Sentence], seed: int = 0) -> list[Sentence]:
    """Each new sentence follows its original, so that both fall in one fold."""
    random = Random(seed)
    katakana = {w.surface for each in sentences for w in each.words if is_katakana(w.surface)}
    stems = sorted({word[:size] for word in katakana for size in (2, 2, 3)})
    stems = [stem for stem in stems if len(stem) > 1 and stem[-1] not in "ッーン"]
    short = [
        at
        for at, sentence in enumerate(sentences)
        if len(sentence.text) <= _LONGEST and not sentence.is_parenthetical
    ]
    rewritten: list[list[list[Word]]] = [[] for _ in sentences]
    for rule, wanted in {**_RULES, coined(stems): _COINED}.items():
        for at in random.sample(short, len(short)):
            if wanted and (edits := list(_edits(rule, sentences[at].words, random))):
                rewritten[at].append(random.choice(edits))
                wanted -= 1
            if not wanted:
                break
    nouns = _short_nouns(sentences)
    for number, at in enumerate(random.sample(short, min(_IN_HIRAGANA + _ECHOING, len(short)))):
        plain = sentences[at].words
        if words := in_hiragana(
            echoing(plain, nouns, random) if number < _ECHOING else plain, random
        ):
            rewritten[at].append(words)
    return [
        each
        for sentence, versions in zip(sentences, rewritten, strict=True)
        for each in (sentence, *map(Sentence, versions))
    ]

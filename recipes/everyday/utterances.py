"""Rules for what people say to each other and seldom publish: commands, invitations, questions."""

from random import Random

from kotowari._formats.juman import juman_tag
from kotowari._formats.sentence import Word

from .conjugation import VOWEL_VERB
from .edits import FINAL_PARTICLE, Edit, form_of, is_suffix, new_word, with_ending

_E_ROW = dict(zip("カガサタナバマラワ", "けげせてねべめれえ", strict=True))
_O_ROW = dict(zip("カガサタナバマラワ", "こごそとのぼもろお", strict=True))
_STATES = ("ある", "できる", "出来る")  # which nobody can be told to be in
_OPENINGS = (
    *("てか", "ていうか", "てゆーか", "つーか", "つうか", "っていうか", "んで", "だって", "じゃ"),
    *("ほんで", "ほな", "せやけど", "せやから", "そりゃ"),
)
_GREETINGS = ("おつかれ", "あざす", "あざっす", "あんがと", "すんません", "おはよ", "ごめん")
_LEMMAS = {"おはよ": "おはよう"}


def _particles(random: Random, *choices: str) -> list[Word]:
    """A choice has spaces between its particles."""
    return [new_word(each, each, FINAL_PARTICLE) for each in random.choice(choices).split()]


def _last_verb(word: Word, after: Word, last: Word) -> int:
    """How many words it takes, with any ます; 0 if `word` is no verb that ends the sentence."""
    if word.tag.pos != "動詞" or word.lemma in _STATES or word.tag.fields[2].endswith("イ形"):
        return 0
    if form_of(word) == "基本形" and after.tag.fields[1] == "句点":
        return 1
    is_polite = form_of(word) == "基本連用形" and is_suffix(after, "ます")
    return 2 if is_polite and last.tag.fields[1] == "句点" else 0


def _inflected(word: Word, form: str, row: dict[str, str], ending: str) -> Word | None:
    """A consonant verb ends in its kana of `row`, and any other in `ending`."""
    conjugation = word.tag.fields[2]
    if conjugation.startswith("子音動詞"):
        return with_ending(word, 1, row[conjugation[len("子音動詞")]], form)
    if conjugation == VOWEL_VERB:
        return with_ending(word, int(form_of(word) == "基本形"), ending, form)
    if word.surface in ("する", "し"):
        return with_ending(word, len(word.surface), f"し{ending}", form)
    return None


def command(word: Word, after: Word, last: Word, random: Random) -> Edit:
    """行きます: 行け, 行けよ"""
    if not (taken := _last_verb(word, after, last)):
        return None
    verb = _inflected(word, "命令形", _E_ROW, "ろ")
    if word.lemma == "来る":
        verb = Word("来い", juman_tag((*word.tag.fields[:3], "命令形")), word.lemma, "こい")
    return (taken, [verb, *_particles(random, "", "", "よ", "よ", "よ な")]) if verb else None


def invitation(word: Word, after: Word, last: Word, random: Random) -> Edit:
    """行きます: 行こっか, 行こうよ, 行こー"""
    taken = _last_verb(word, after, last)
    if not taken or not (verb := _inflected(word, "省略意志形", _O_ROW, "よ")):
        return None
    if random.random() < 0.5:
        return taken, [with_ending(verb, 0, "っ"), *_particles(random, "か", "か", "か な")]
    return taken, [with_ending(verb, 0, "う", "意志形"), *_particles(random, "", "", "よ", "ぜ")]


def question_in_n(word: Word, after: Word, _: Word, random: Random) -> Edit:
    """行く: 行くん; 何ですか: 何なん"""
    asks = after.surface == "か"
    if not asks and after.tag.fields[1] != "句点":
        return None
    n = new_word("ん", "の", FINAL_PARTICLE)
    if word.tag.pos == "判定詞" and word.surface in ("だ", "です"):
        return 1 + asks, [with_ending(word, len(word.surface), "な", "ダ列基本連体形"), n]
    is_plain = word.tag.pos in ("動詞", "形容詞") and form_of(word) in ("基本形", "タ形")
    return (1 + asks, [word, n]) if is_plain and random.random() < 0.1 else None


def ssho(word: Word, after: Word, _: Word, random: Random) -> Edit:
    """行く: 行くっしょ"""
    is_plain = word.tag.pos in ("動詞", "形容詞") and form_of(word) in ("基本形", "タ形")
    if is_plain and word.surface[-1] != "だ" and after.tag.fields[1] == "句点":
        tag = "助動詞 * 助動詞だろう型 デス列基本省略推量形"
        return 1, [word, new_word("っしょ", "だろう", tag)]
    return None


def mon(word: Word, after: Word, _: Word, random: Random) -> Edit:
    """雨です: 雨だもん"""
    if (
        word.tag.pos == "判定詞"
        and word.surface in ("だ", "です")
        and after.tag.fields[1] == "句点"
    ):
        plain = with_ending(word, len(word.surface), "だ", "基本形")
        return 1, [plain, *_particles(random, "もん", "もん ね", "っけ")]
    return None


def quoted(to: Word, iu: Word, _: Word, random: Random) -> Edit:
    """と言った: っつった"""
    ending = iu.surface[1:] if iu.lemma in ("言う", "いう") else ""
    if to.surface in ("と", "って") and ending in ("う", "った", "って"):
        said = "っつ" + (random.choice("うー") if ending == "う" else ending)
        return 2, [Word(said, iu.tag, "いう", said)]
    return None


def opening(word: Word, after: Word, _: Word, random: Random) -> Edit:
    """しかし、: てか, ほんで; ありがとう: あざす"""
    if word.tag.pos == "感動詞":
        said = random.choice(_GREETINGS)
    elif word.tag.pos == "接続詞" and word.surface in (
        "しかし",
        "でも",
        "そして",
        "また",
        "ところで",
    ):
        said = random.choice(_OPENINGS)
    else:
        return None
    drops_comma = after.tag.fields[1] == "読点" and random.random() < 0.7
    fillers = _particles(random, "", "", "", "さ") if word.tag.pos == "接続詞" else []
    return 1 + drops_comma, [Word(said, word.tag, _LEMMAS.get(said, said), said), *fillers]

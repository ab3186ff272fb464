"""JUMAN's conjugations, as its dictionary shows them."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from kotowari._formats.mecab import DictionaryWord
from kotowari._lattice.candidates import vowel_of
from kotowari._lexicon.lexicon_builder import common_prefix_length
from kotowari._readings.training.listed_words import ListedWord, WordClass

RA_ROW, VOWEL_VERB, I_ADJECTIVE = "子音動詞ラ行", "母音動詞", "イ形容詞アウオ段"
_ROWS = dict(zip("くぐすつぬぶむるう", "カガサタナバマラワ", strict=True))
_I_FOR_U = dict(zip("ずつむる", "じちみり", strict=True))


class Conjugations(dict[str, dict[str, str]]):
    """By conjugation and form, what takes the place of the last letter of the dictionary form."""

    def __init__(self, dictionary: Iterable[DictionaryWord]) -> None:
        votes: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        for word in dictionary:
            stem = (word.lemma or "")[:-1]
            if word.fields[3] != "*" and stem and word.surface.startswith(stem):
                votes[word.fields[2], word.fields[3]][word.surface[len(stem) :]] += 1
        for (conjugation, form), endings in votes.items():
            self.setdefault(conjugation, {})[form] = endings.most_common(1)[0][0]


def conjugation_of(word: ListedWord) -> str | None:
    """Of a regular verb or adjective."""
    if word.spelling[-1] != word.reading[-1] or len(word.reading) < 2:
        return None
    if word.word_class == WordClass.VOWEL_VERB:
        return VOWEL_VERB if word.spelling[-1] == "る" else None
    if word.word_class == WordClass.ADJECTIVE and word.spelling[-1] == "い":
        return "イ形容詞イ段" if vowel_of(word.reading[-2]) == "い" else I_ADJECTIVE
    if word.word_class == WordClass.CONSONANT_VERB and word.spelling[-1] in _ROWS:
        goes = word.spelling.endswith("行く") or word.reading.endswith(("ていく", "でいく"))
        return "子音動詞カ行促音便形" if goes else f"子音動詞{_ROWS[word.spelling[-1]]}行"
    return None


def respelled_reading(spelling: str, reading: str, other: str) -> str:
    """The reading of `other`, which differs from `spelling` only in its hiragana at the end."""
    kept = common_prefix_length(spelling, other)
    return reading.removesuffix(spelling[kept:]) + other[kept:]


def slurred_adjectives(spelling: str, reading: str) -> list[tuple[str, str]]:
    """すごい as すげえ and すげー, 高い as 高え and ねむい as ねみい, each with its reading."""
    last = reading[-2:-1]
    if spelling == reading and reading[-1] == "い" and last in _I_FOR_U:
        return [(said, said) for said in (reading[:-2] + _I_FOR_U[last] + long for long in "いー")]
    slurred = dict(
        zip(
            "かがさざただなばぱまやらわこごそとどのぼぽもよろ",
            "けげせぜてでねべぺめえれえけげせてでねべぺめえれ",
            strict=True,
        )
    )
    if last not in slurred or reading[-1] != "い":
        return []
    stem = spelling[:-2] + slurred[last] if spelling[-2] == last else spelling[:-1]
    return [(stem + long, reading[:-2] + slurred[last] + long) for long in "えーぇ"]

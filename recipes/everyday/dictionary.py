"""Adds to the JUMAN dictionary: words that it lacks, casual forms, and how frequent a word is."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import log
from sys import intern

from kotowari._formats.mecab import DictionaryWord
from kotowari._readings.training.listed_words import Evidence, ListedWord, WordClass
from kotowari._text.folding import fold
from kotowari._text.kana import is_hiragana

from .conjugation import RA_ROW, Conjugations, conjugation_of, slurred_adjectives
from .peers import sudachi

# A word joins if the raw text has it so often, or if Mozc, which counted the web, gives it less.
MIN_COUNT = 2
MAX_COST = 7000
_MIN_SHORT_COUNT = 12  # for one kanji or a few hiragana, which turn up inside other words
_MIN_CASUAL_COUNT = 4  # of a verb or adjective, for it to get casual forms
_CANONICAL = re.compile(r"代表表記:([^/ ]+)")
_SPELLING = re.compile("[ぁ-ゖァ-ヺ々一-鿿][ぁ-ゖァ-ヺー々一-鿿]*|[A-Za-z]{3,}")
_NUMBER = re.compile("[〇一二三四五六七八九十百千万億何数幾]")
_NOUN = ("名詞", "普通名詞")
# For each class: JUMAN's tag, and Sudachi's part of speech.
_TAGS = {
    WordClass.NOUN: (_NOUN, "名詞"),
    WordClass.VERBAL_NOUN: (("名詞", "サ変名詞"), "名詞"),
    WordClass.SURNAME: (("名詞", "人名"), "名詞"),
    WordClass.GIVEN_NAME: (("名詞", "人名"), "名詞"),
    WordClass.PERSON: (("名詞", "人名"), "名詞"),
    WordClass.PLACE: (("名詞", "地名"), "名詞"),
    WordClass.ORGANISATION: (("名詞", "組織名"), "名詞"),
    WordClass.PROPER_NOUN: (("名詞", "固有名詞"), "名詞"),
    WordClass.ADVERB: (("副詞", "*"), "副詞"),
    WordClass.INTERJECTION: (("感動詞", "*"), "感動詞"),
    WordClass.NA_ADJECTIVE: (("形容詞", "*"), "形状詞"),
    WordClass.ADJECTIVE: (("形容詞", "*"), "形容詞"),
    WordClass.VOWEL_VERB: (("動詞", "*"), "動詞"),
    WordClass.CONSONANT_VERB: (("動詞", "*"), "動詞"),
}
NAMES = ("人名", "地名", "組織名", "固有名詞")
_RARE_FORMS = ("文語", "デアル列", "ヤ列", "省略推量形", "タ系推量形")


class Frequencies:
    """Counts in raw text, of a word as it is spelled and in all its spellings."""

    def __init__(self, counts: Counter[tuple[str, str, str]]) -> None:
        self.by_pos, self.by_spelling = Counter[tuple[str, str]](), Counter[str]()
        by_normalized = Counter[str]()
        for (spelling, normalized, pos), count in counts.items():
            self.by_pos[fold(spelling), pos] += count
            self.by_spelling[fold(spelling)] += count
            by_normalized[normalized] += count
        self.by_word = Counter[str]()
        for (spelling, normalized, _), _ in reversed(counts.most_common()):
            self.by_word[spelling] = by_normalized[normalized]

    def of_lemma(self, word: DictionaryWord) -> int:
        return self.by_spelling[_bare(word, fold(word.lemma or word.surface))]

    def notes(self, word: DictionaryWord) -> list[str]:
        """A word in hiragana may be any word, so there the count of all its spellings matters."""
        notes = [f"頻度:{_bucket(self.of_lemma(word))}"]
        if is_hiragana(word.surface) and (canonical := _CANONICAL.search(word.notes)):
            notes.append(f"かな頻度:{_bucket(self.by_word[_bare(word, canonical[1])])}")
        return notes


def _bare(word: DictionaryWord, lemma: str) -> str:
    return lemma.removesuffix("だ") if word.fields[2].startswith("ナ") else lemma


def _bucket(count: int) -> int:
    return min(round(log(1 + count, 3)), 7)


def everyday_dictionary(
    juman: Sequence[DictionaryWord], listed: Sequence[ListedWord], frequencies: Frequencies
) -> list[DictionaryWord]:
    words = [*juman, *_modern_words(juman, listed, frequencies)]
    frequent = (word for word in words if frequencies.of_lemma(word) >= _MIN_CASUAL_COUNT)
    words += [casual for word in frequent for casual in _casual_forms(word)]
    return [
        replace(word, notes=intern(" ".join([word.notes, *frequencies.notes(word)])))
        for word in words
    ]


def _modern_words(
    juman: Sequence[DictionaryWord], listed: Sequence[ListedWord], frequencies: Frequencies
) -> Iterator[DictionaryWord]:
    conjugations = Conjugations(juman)
    known = defaultdict(set)
    for word in juman:
        known[_bare(word, fold(word.lemma or word.surface))].add(word.fields[:2])
    for word in listed:
        if word.word_class not in _TAGS or not word.evidence & Evidence.SUDACHI:
            continue
        group, pos = _TAGS[word.word_class]
        if not _is_missing(group, known.get(word.spelling, ())):
            continue
        if not _is_common(word, frequencies.by_pos[word.spelling, pos]) or not _is_one_word(word):
            continue
        notes = f"語類:{word.word_class.name} 辞書数:{(word.evidence & 0xFF).bit_count()}"
        cost = min(word.cost, 12_000)
        lemma, reading, conjugation = word.spelling, word.reading, conjugation_of(word)
        if word.word_class == WordClass.NA_ADJECTIVE:
            lemma, reading, conjugation = f"{lemma}だ", f"{reading}だ", "ナ形容詞"
        if group[0] not in ("動詞", "形容詞"):
            yield DictionaryWord(lemma, (*group, "*", "*"), lemma, reading, cost, "modern", notes)
        for form, ending in conjugations.get(conjugation or "", {}).items():
            is_bare_verb = form == "語幹" and group[0] == "動詞"
            if not is_bare_verb and not any(rare in form for rare in _RARE_FORMS):
                yield DictionaryWord(
                    surface=lemma[:-1] + ending,
                    fields=(*group, conjugation, form),
                    lemma=lemma,
                    reading=reading[:-1] + ending,
                    cost=cost,
                    source="modern",
                    notes=notes,
                )


def _is_missing(group: tuple[str, str], known: set[tuple[str, ...]]) -> bool:
    """JUMAN's own choice stands, but that a word may also be a person's name or a place."""
    if group[1] in ("人名", "地名"):
        return group not in known
    if group[0] in ("動詞", "形容詞", "感動詞"):
        return not any(pos == group[0] for pos, _ in known)
    return not known


def _is_common(word: ListedWord, count: int) -> bool:
    group, _ = _TAGS[word.word_class]
    is_name = group[1] in NAMES
    is_plain = is_hiragana(word.spelling)
    if len(word.spelling) == 1 or (is_plain and len(word.spelling) < 4):
        is_one_kana = is_plain and len(word.spelling) == 1
        return count >= _MIN_SHORT_COUNT and not is_one_kana and (not is_name or word.cost < 6000)
    if is_name and count and not word.evidence & Evidence.MOZC:
        # The count may be that of a common noun with the same spelling.
        return (
            count >= MIN_COUNT
            and sudachi().tokenize(word.spelling)[0].part_of_speech()[1] == "固有名詞"
        )
    return count >= MIN_COUNT or (word.cost < MAX_COST and not is_plain)


def _is_one_word(word: ListedWord) -> bool:
    """JUMAN cuts compounds much as Sudachi's short units do, and a number from its counter."""
    group, _ = _TAGS[word.word_class]
    is_counted = group == _NOUN and _NUMBER.match(word.spelling) and len(word.spelling) <= 2
    if is_counted or not _SPELLING.fullmatch(word.spelling):
        return False
    return len(sudachi().tokenize(word.spelling)) == 1


def _casual_forms(word: DictionaryWord) -> Iterator[DictionaryWord]:
    """わかん(ない), くん(ない), すん(の), 言うて, 行こっ(か), すげえ and すごっ."""
    pos, _, conjugation, form = word.fields
    surface, reading = word.surface, word.reading or ""
    if len(surface) < 2 or surface[-1] != reading[-1:]:
        return
    spellings = []
    # 帰んない is 帰らない far more often than 帰れない, so of the vowel verbs only a few get it.
    is_negative = form == "未然形" and (conjugation == RA_ROW or surface in ("くれ", "られ"))
    if is_negative or (form == "基本形" and pos == "動詞" and surface[-1] == "る"):
        spellings = [(f"{surface[:-1]}ん", f"{reading[:-1]}ん")]
    elif pos == "動詞" and form == "省略意志形":
        spellings = [(f"{surface}っ", f"{reading}っ")]
    elif conjugation == "子音動詞ワ行" and surface.endswith(("って", "った")):
        is_plain = reading[-3:-2] in ("い", "ゆ", "も", "お")  # in others the vowel changes too
        spellings = [
            (f"{surface[:-2]}う{surface[-1]}", f"{reading[:-2]}う{reading[-1]}")
        ] * is_plain
    elif form == "基本形" and conjugation.startswith("イ形容詞") and pos == "形容詞":
        spellings = slurred_adjectives(surface, reading)
        clipped = replace(word, fields=(*word.fields[:3], "語幹"), source="casual")
        yield replace(clipped, surface=f"{surface[:-1]}っ", reading=f"{reading[:-1]}っ")
    for spelling, said in spellings:
        yield replace(word, surface=spelling, reading=said, source="casual")

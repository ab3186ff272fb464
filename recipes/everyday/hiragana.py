"""Respells sentences in hiragana."""

from collections.abc import Sequence
from itertools import chain, pairwise
from random import Random

from kotowari._formats.juman import juman_tag
from kotowari._formats.sentence import Sentence, Word
from kotowari._text.kana import is_hiragana, is_katakana

from .conjugation import respelled_reading
from .dictionary import NAMES
from .edits import END, form_of, new_word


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
                juman_tag((*word.tag.fields[:2], "カ変動詞", form_of(word)))
                if is_come
                else word.tag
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
    return [*[new_word(particle, particle, tag), before] * random.choice((1, 2)), word]


def echoing(words: list[Word], nouns: Sequence[Word], random: Random) -> list[Word]:
    """With nouns that begin or end as the particles beside them do, as in かにに and ははは.

    In hiragana these are the hardest to cut, and a corpus has few.
    """
    words = [*chain.from_iterable(_as_list(*pair, random) for pair in pairwise([END, *words]))]
    padded = [END, *words, END]
    for at, word in enumerate(words):
        if word.tag.fields[1] == "普通名詞":
            before, after = (
                w.surface if w.tag.pos == "助詞" else "" for w in padded[at : at + 3 : 2]
            )
            echoes = [(n.surface[0] == before) + (n.surface[-1] == after) for n in nouns]
            if any(echoes):
                words[at] = random.choices(nouns, [count**7 for count in echoes])[0]
    return words


def short_nouns(sentences: Sequence[Sentence]) -> list[Word]:
    words = (word for sentence in sentences for word in sentence.words)
    readings = sorted({word.reading or "" for word in words if word.tag.fields[1] == "普通名詞"})
    short = (kana for kana in readings if 1 < len(kana) < 4 and is_hiragana(kana))
    return [new_word(kana, kana, "名詞 普通名詞 * *") for kana in short]

"""What the rules that rewrite sentences are made of.

A rule looks at the words from one place on. If it applies, it gives how many of them to take out,
and the words to put in their place.
"""

from collections.abc import Callable
from random import Random

from kotowari._formats.juman import juman_tag
from kotowari._formats.sentence import Word

from .conjugation import respelled_reading

Edit = tuple[int, list[Word]] | None
Rule = Callable[[Word, Word, Word, Random], Edit]  # a word, and the two after it

FINAL_PARTICLE = "助詞 終助詞 * *"


def new_word(surface: str, lemma: str, tag: str) -> Word:
    return Word(surface, juman_tag(tuple(tag.split())), lemma, surface)


END = new_word("", "", "特殊 句点 * *")


def form_of(word: Word) -> str:
    return word.tag.fields[3]


def is_suffix(word: Word, lemma: str) -> bool:
    return word.tag.pos == "接尾辞" and word.lemma == lemma


def ends_sentence(word: Word) -> bool:
    return word.tag.fields[1] in ("句点", "括弧終", "終助詞")


def with_ending(word: Word, size: int, ending: str, form: str | None = None) -> Word:
    """With `ending` in place of its last letters, and perhaps as another form."""
    surface = word.surface[: len(word.surface) - size] + ending
    reading = respelled_reading(word.surface, (word.reading or "").partition("/")[0], surface)
    tag = juman_tag((*word.tag.fields[:3], form)) if form else word.tag
    return Word(surface, tag, word.lemma, reading)


def with_beginning(word: Word, size: int, beginning: str) -> Word:
    surface, lemma = (beginning + text[size:] for text in (word.surface, word.lemma or ""))
    return Word(surface, word.tag, lemma, surface)

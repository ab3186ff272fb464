"""Training examples, with three things added that real text has and corpora lack."""

from dataclasses import dataclass
from random import Random

from kotowari._corpus.vocabulary import Vocabulary
from kotowari._lattice.candidates import vowel_of
from kotowari._text.sentences import is_stop

# The probability that a sentence:
_RUN_ON_RATE = 0.2  # is joined to the one before
_NO_STOP_RATE = 0.2  # loses its full stop, as chat and headings do
_LENGTHENING_RATE = 0.04  # has one word lengthened


@dataclass(slots=True)
class Example:
    text: str
    words: list[tuple[int, int, int]]  # start, end and tag
    fold: int
    first_word: int  # counted over the whole corpus


def make_examples(vocabulary: Vocabulary, seed: int) -> list[Example]:
    random = Random(seed)
    examples: list[Example] = []
    may_run_on = False
    first_word = 0
    for sentence, fold in zip(vocabulary.corpus.sentences, vocabulary.folds, strict=True):
        spans = list(sentence.spans())
        words = [(start, end, vocabulary.tag_ids[word.tag.fields]) for start, end, word in spans]
        example = Example(sentence.text, words, fold, first_word)
        first_word += len(words)
        last_start, _, last_word = spans[-1]
        has_stop = is_stop(last_word.surface)
        if has_stop and len(words) > 1 and random.random() < _NO_STOP_RATE:
            example.words.pop()
            example.text = example.text[:last_start]
            has_stop = False
        if random.random() < _LENGTHENING_RATE:
            _lengthen(example, random)
        if may_run_on and examples[-1].fold == fold and random.random() < _RUN_ON_RATE:
            _append(examples[-1], example)
        else:
            examples.append(example)
        may_run_on = has_stop
    return examples


def _append(example: Example, following: Example) -> None:
    shift = len(example.text)
    example.words += [(start + shift, end + shift, tag) for start, end, tag in following.words]
    example.text += following.text


def _lengthen(example: Example, random: Random) -> None:
    """Lengthen one hiragana of a longer word, as in すごーい, ですぅ or ありがとー."""
    text = example.text
    places = [
        (at + 1, end)
        for start, end, _ in example.words
        for at in range(start, end)
        if end - start > 1 and vowel_of(text[at])
    ]
    if not places:
        return
    at, word_end = random.choice(places)
    vowel = vowel_of(text[at - 1])
    small_vowel = chr(ord(vowel) - 1)
    lengthener = random.choice(("ー", "ー", "ー", "〜", small_vowel))
    if at < word_end and vowel + text[at] in ("おう", "えい", "うう", "ああ", "いい"):
        example.text = text[:at] + lengthener + text[at + 1 :]
    else:
        example.text = text[:at] + lengthener + text[at:]
        example.words = [
            (start + (start >= at), end + (end >= at), tag) for start, end, tag in example.words
        ]

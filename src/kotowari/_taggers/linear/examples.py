"""Training examples, with three things added that real text has and corpora lack."""

import random
from dataclasses import dataclass

from kotowari._lattice.candidates import vowel_of
from kotowari._taggers.vocabulary import Vocabulary
from kotowari._text.sentences import is_stop

_RUN_ON_SHARE = 0.2  # of sentences, which are joined to the one before
_UNSTOPPED_SHARE = 0.2  # of sentences, which lose their full stop as chat and headings do
_STRETCHED_SHARE = 0.04  # of sentences, in which one word is drawn out


@dataclass(slots=True)
class Example:
    text: str
    words: list[tuple[int, int, int]]  # start, end and tag
    fold: int
    first_word: int  # counted over the whole corpus


def make_examples(vocabulary: Vocabulary, seed: int) -> list[Example]:
    chance = random.Random(seed)
    examples: list[Example] = []
    may_run_on, first_word = False, 0
    for sentence, fold in zip(vocabulary.corpus.sentences, vocabulary.folds, strict=True):
        spans = list(sentence.spans())
        words = [(start, end, vocabulary.tag_ids[word.tag.fields]) for start, end, word in spans]
        example = Example(sentence.text, words, fold, first_word)
        first_word += len(words)
        has_stop = is_stop(spans[-1][2].surface)
        if has_stop and len(words) > 1 and chance.random() < _UNSTOPPED_SHARE:
            example.text, has_stop = example.text[: words.pop()[0]], False
        if chance.random() < _STRETCHED_SHARE:
            _stretch(example, chance)
        if may_run_on and examples[-1].fold == fold and chance.random() < _RUN_ON_SHARE:
            last, shift = examples[-1], len(examples[-1].text)
            last.words += [(start + shift, end + shift, tag) for start, end, tag in example.words]
            last.text += example.text
        else:
            examples.append(example)
        may_run_on = has_stop
    return examples


def _stretch(example: Example, chance: random.Random) -> None:
    """Draw out one hiragana of a longer word, as in すごーい, ですぅ or ありがとー."""
    text = example.text
    places = [
        (at + 1, end)
        for start, end, _ in example.words
        for at in range(start, end)
        if end - start > 1 and vowel_of(text[at])
    ]
    if not places:
        return
    at, word_end = chance.choice(places)
    vowel = vowel_of(text[at - 1])
    mark = chance.choice(("ー", "ー", "ー", "〜", chr(ord(vowel) - 1)))
    if at < word_end and vowel + text[at] in ("おう", "えい", "うう", "ああ", "いい"):
        example.text = text[:at] + mark + text[at + 1 :]
    else:
        example.text = text[:at] + mark + text[at:]
        example.words = [(s + (s >= at), e + (e >= at), tag) for s, e, tag in example.words]

"""Builds the converter of a linear model from its tagged corpora and from analysed raw text."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kotowari._adapt.topic_training import train_topics
from kotowari._convert.building import (
    cost_of,
    is_typable,
    number_links,
    pack_ranked_links,
    pack_unknown_words,
)
from kotowari._convert.links import Link
from kotowari._language.word_type import WordType
from kotowari._learn.class_model import Symbols, costs_in_class, pack_part, word_classes
from kotowari._learn.smoothing import kneser_ney, pack_ngrams, to_costs, unigram_probabilities
from kotowari._learn.speller_training import train_speller
from kotowari._learn.tally import Counts, Tally, ngrams_of
from kotowari._lexicon.lexicon import Lexicon
from kotowari._progress import Progress
from kotowari._store.arrays import Buffers, prefixed
from kotowari._text.kana import is_hiragana, is_katakana

COST_STEP = 64
_MIN_COUNT = 3  # for a word to be in the language model
_CLASSES = 600
_MIN_COUNT_TO_CLUSTER = 20
_CLUSTERING_ROUNDS = 3
_KATAKANA_ORDER = 4
_LETTER_ORDER = 4
_LETTER_BONUS = 650  # see Experts; from dev
_WORDS_AMONG_TAGS = 700  # the commonest words stand for themselves in the model of tags
_SIEVE_STEP = 256
_WEIGHTS = {"words": 0.6, "classes": 0.3, "tags": 0.1}  # in the sum that gives probabilities
_POWERS = {
    "words": 0.42,
    "classes": 0.25,
    "tags": 0.27,
    "letters": 0.45,
}  # in the product; from dev
_TOPIC_COSTS = (4800, 850)  # see Topics; tuned on dev
_LEAST_GAINS = {"words": 6e-8, "classes": 1.2e-7, "tags": 2.5e-7, "letters": 7e-8}
# What stands for the count of a dictionary word that the text lacks.
_UNSEEN_COUNT = 0.02
_UNSEEN_FORM_COUNT = 0.03  # times the square root of its lemma's count
_RARE_TRUST = 0.3  # a word seen once or twice, or never, is less likely than its count says
_FOREIGN_SPELLING_COST = cost_of(0.002)  # CD for しーでぃー is seldom what the typist means


def is_number(word: WordType) -> bool:
    return word.text[:1].isdecimal()


def spelling_cost(word: WordType) -> int:
    is_foreign = any(letter < "\u3005" for letter in word.text)
    return _FOREIGN_SPELLING_COST if is_foreign and word.text != word.reading else 0


def train_converter(
    lexicon: Lexicon,
    types: Sequence[WordType],
    tagged: Symbols,
    raw: Symbols,
    tag_joins: NDArray[np.uint8],
    progress: Progress,
) -> tuple[dict[str, Any], Buffers]:
    """`tagged` and `raw` are sentences of `types`, each followed by 0."""
    progress.begin("Choosing words")
    as_types = np.concatenate([tagged, raw])
    vocabulary = _Words(lexicon, types, np.bincount(as_types, minlength=len(types)), tagged)
    stream = vocabulary.ids[as_types]
    bigrams = Tally.of(ngrams_of(stream, 2))
    word_counts, tag_count = bigrams.totals(len(vocabulary.tags)), len(lexicon.tags)

    progress.begin("Finding word classes")
    classes = word_classes(
        bigrams,
        vocabulary.tags,
        tag_count,
        _CLASSES,
        _MIN_COUNT_TO_CLUSTER,
        _CLUSTERING_ROUNDS,
    )
    progress.begin("Linking readings")
    new = vocabulary.new_words()
    katakana = [word.text for word in types if is_katakana(word.text)]
    settings, unknown = pack_unknown_words(new, word_counts, katakana, _KATAKANA_ORDER)
    settings["katakana"] = [(w, cost + cost_of(_RARE_TRUST)) for w, cost in settings["katakana"]]
    links = [*vocabulary.links(word_counts), *number_links(settings["number"])]
    progress.begin("Finding topics")
    subjects = [""] * (tag_count + 1) + [
        "" if tag_joins[word.tag] or not word.text[0].isalpha() else word.text
        for word in vocabulary.known
    ]
    settings["topic_costs"] = _TOPIC_COSTS
    converter: dict[str, Any] = {
        **unknown,
        **prefixed("topics", train_topics(stream, subjects)),
        "tag_joins": tag_joins,
        **pack_ranked_links(links, word_counts),
        **prefixed("spelling", train_speller(sorted({text for text, _ in new}))),
        "word_tags": vocabulary.tags.astype(np.uint16),
    }
    progress.begin("Estimating n-grams")
    settings |= {"parts": _WEIGHTS, "powers": _POWERS, "sieve_classes": int(classes.max()) + 1}
    settings["letter_bonus"] = _LETTER_BONUS
    converter |= prefixed("sieve", _sieve(bigrams, classes, word_counts))
    converter |= prefixed("letters", _letter_model(types, as_types))
    each_alone = np.arange(len(classes), dtype=np.uint32)
    is_own = each_alone <= tag_count + _WORDS_AMONG_TAGS
    by_tag = np.where(is_own, each_alone, len(classes) + vocabulary.tags)
    by_tag = np.unique(by_tag, return_inverse=True)[1].astype(np.uint32)
    buffers = prefixed("converter", converter)
    for name, symbols, order in (
        ("words", each_alone, 3),
        ("classes", classes, 3),
        ("tags", by_tag, 4),
    ):
        levels = kneser_ney(Tally.of(ngrams_of(symbols[stream], order)))
        part = pack_part(levels, symbols, word_counts, _LEAST_GAINS[name], COST_STEP)
        buffers |= prefixed(f"language.{name}", part)
    return settings, buffers


def _sieve(bigrams: Tally, classes: Symbols, word_counts: Counts) -> Buffers:
    """A class bigram model as a full matrix, by the class on the right and then on the left."""
    size = int(classes.max()) + 1
    singles, pairs = kneser_ney(bigrams.mapped(classes))
    shares = np.ones(size)
    shares[pairs.rows[:, 0]] = pairs.lower_share
    matrix = np.outer(unigram_probabilities(singles, size), shares)
    matrix[pairs.rows[:, 1], pairs.rows[:, 0]] += pairs.own
    return {
        "pairs": np.minimum(to_costs(matrix, _SIEVE_STEP), 32767).astype(np.int16),
        "classes": classes.astype(np.uint16),
        "costs": np.minimum(costs_in_class(classes, word_counts, _SIEVE_STEP), 32767).astype(
            np.int16
        ),
    }


def _letter_model(types: Sequence[WordType], stream: Symbols) -> Buffers:
    """A Speller of whole sentences. It sees into rare words, and across doubtful cuts."""
    texts = [word.text or "\0" for word in types]
    alphabet, symbols = np.unique([ord(letter) for letter in "".join(texts)], return_inverse=True)
    lengths = np.array([len(text) for text in texts])
    starts, sizes = (np.cumsum(lengths) - lengths)[stream], lengths[stream]
    places = np.repeat(starts - (np.cumsum(sizes) - sizes), sizes) + np.arange(sizes.sum())
    levels = kneser_ney(Tally.of(ngrams_of(symbols.astype(np.uint32)[places], _LETTER_ORDER)))
    table = pack_ngrams(
        levels, len(alphabet) + 1, least_gain=_LEAST_GAINS["letters"], step=COST_STEP
    )
    return {"alphabet": alphabet[1:].astype(np.uint32), **table}


class _Words:
    """Gives frequent types an id of their own, and the rest that of their tag's unknown word."""

    def __init__(
        self, lexicon: Lexicon, types: Sequence[WordType], counts: Counts, trusted: Symbols
    ) -> None:
        self._lexicon, self._counts = lexicon, dict(zip(types, counts.tolist(), strict=True))
        tag_count = len(lexicon.tags)
        type_tags = np.array([max(word.tag, 0) for word in types], np.uint32)
        eligible = np.array([bool(word.text) and not is_number(word) for word in types])
        ranked = np.argsort(-counts, kind="stable")
        is_trusted = np.bincount(trusted, minlength=len(types)) > 0
        known = ranked[(eligible & ((counts >= _MIN_COUNT) | is_trusted))[ranked]]
        self.ids: Symbols = type_tags + np.uint32(1)
        self.ids[0] = 0
        self.ids[known] = np.arange(len(known)) + tag_count + 1
        self.tags = np.concatenate([[0], np.arange(tag_count), type_tags[known]]).astype(np.uint32)
        self.known = [types[at] for at in known]
        self._rare = [types[at] for at in np.flatnonzero(self.ids <= tag_count)[1:]]

    def new_words(self) -> dict[tuple[str, int], int]:
        """The words that show what is typed and has no link: numbers, and those met only once."""
        return {
            (word.text, word.tag): self._counts[word]
            for word in self._rare
            if is_number(word) or (self._counts[word] == 1 and not self._lexicon.entries(word.text))
        }

    def links(self, word_counts: Counts) -> Iterator[tuple[str, Link]]:
        for number, word in enumerate(self.known, len(self._lexicon.tags) + 1):
            if is_typable(word.text, word.reading):
                yield word.reading, Link(word.text, number, spelling_cost(word))
        rare = [(word, self._counts[word]) for word in self._rare]
        for word, count in chain(rare, _unseen_words(self._lexicon, self._counts)):
            if (
                count
                and is_hiragana(word.reading)
                and is_typable(*word[:2])
                and not is_number(word)
            ):
                cost = (
                    cost_of(_RARE_TRUST * count / (word_counts[word.tag + 1] + 10))
                    // COST_STEP
                    * COST_STEP
                )
                yield word.reading, Link(word.text, word.tag + 1, cost + spelling_cost(word))


def _unseen_words(lexicon: Lexicon, seen: dict[WordType, int]) -> Iterator[tuple[WordType, float]]:
    """Dictionary words that the text lacks, without the half-kana spellings that nobody uses."""
    lemma_counts: Counter[tuple[str, tuple[str, ...]]] = Counter()
    unseen = []
    for spelling, entries in sorted(lexicon.spellings()):
        for entry in entries:
            tag = lexicon.tag_of(entry)
            for lemma, reading in lexicon.glosses_of(entry, spelling):
                word, lexeme = (
                    WordType(spelling, reading, tag),
                    (lemma, lexicon.tags[tag].fields[:3]),
                )
                if word in seen:
                    lemma_counts[lexeme] += seen[word]
                else:
                    unseen.append((word, lexeme))
    for word, lexeme in unseen:
        if lemma_counts[lexeme]:
            yield word, min(1.0, _UNSEEN_FORM_COUNT * lemma_counts[lexeme] ** 0.5)
        elif not any(map(is_hiragana, word.text)) or is_katakana(word.text):
            yield word, _UNSEEN_COUNT

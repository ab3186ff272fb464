"""Estimates a converter's language models, from tagged corpora and analysed raw text."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kotowari._convert.reading_dictionary import ReadingEntry
from kotowari._convert.training.collocations import collocation_gains
from kotowari._convert.training.packing import (
    is_typable,
    number_entries,
    pack_unknown_words,
)
from kotowari._convert.training.topics import train_topics
from kotowari._lexicon.lexicon import Lexicon
from kotowari._lm.character_lm_training import train_character_lm
from kotowari._lm.class_model import Symbols, pack_component, word_classes
from kotowari._lm.ngram_counts import CountArray, NgramCounts, ngrams_of
from kotowari._lm.smoothing import cost_of, kneser_ney, pack_ngrams
from kotowari._lm.word_type import WordType
from kotowari._progress import Progress
from kotowari._store.arrays import Buffers, prefixed
from kotowari._text.kana import is_hiragana, is_katakana

COST_STEP = 256
_MIN_COUNT = 3  # for a word to be in the language model
_CLASSES = 600
_MIN_COUNT_TO_CLUSTER = 20
_CLUSTERING_ROUNDS = 3
_KATAKANA_ORDER = 4
_CHARACTER_ORDER = 4
_WORDS_AMONG_TAGS = 700  # the commonest words stand for themselves in the model of tags
_WEIGHTS = {"words": 0.6, "classes": 0.3, "tags": 0.1}  # in the sum that gives probabilities
_MIN_GAINS = {"words": 2e-7, "classes": 5e-7, "tags": 1e-6, "letters": 3.5e-7}  # for pruning
# Where the fitting of the weights starts. See ProductModel and TopicModel.
_EXPONENTS = {"words": 0.42, "classes": 0.35, "tags": 0.47, "letters": 0.45}
_CHARACTER_BONUS = 350
_TOPIC_COSTS = (6300, 850)  # reward and penalty
# What stands for the count of a dictionary word that the text lacks.
_UNSEEN_COUNT = 0.02
_UNSEEN_FORM_COUNT = 0.03  # times the square root of its lemma's count
_RARE_DISCOUNT = 0.3  # a word seen once or twice, or never, is less likely than its count says
_FOREIGN_SPELLING_COST = cost_of(0.002)  # CD for しーでぃー is seldom what the typist means


def is_number(word: WordType) -> bool:
    return word.text[:1].isdecimal()


def spelling_cost(word: WordType) -> int:
    is_foreign = any(letter < "\u3005" for letter in word.text)
    return _FOREIGN_SPELLING_COST if is_foreign and word.text != word.reading else 0


@dataclass
class LanguageModels:
    """All of a converter but its reading dictionary and its connection costs."""

    settings: dict[str, Any]
    buffers: dict[str, Any]
    entries: list[tuple[str, ReadingEntry]]  # of the words of the text and of the lexicon
    bigrams: NgramCounts
    word_counts: CountArray
    word_tags: Symbols
    tag_count: int
    collocations: dict[int, float]


def estimate_models(
    lexicon: Lexicon,
    types: Sequence[WordType],
    tagged: Symbols,
    raw: Symbols,
    tag_joins: NDArray[np.uint8],
    progress: Progress,
) -> LanguageModels:
    """`tagged` and `raw` are sentences of `types`, each followed by 0."""
    progress.begin("Choosing words")
    type_stream = np.concatenate([tagged, raw])
    type_counts = np.bincount(type_stream, minlength=len(types))
    vocabulary = _ConverterVocabulary(lexicon, types, type_counts, tagged)
    stream = vocabulary.ids[type_stream]
    bigrams = NgramCounts.of(ngrams_of(stream, 2))
    word_counts = bigrams.totals(len(vocabulary.tags))
    tag_count = len(lexicon.tags)

    progress.begin("Finding word classes")
    classes = word_classes(
        bigrams, vocabulary.tags, tag_count, _CLASSES, _MIN_COUNT_TO_CLUSTER, _CLUSTERING_ROUNDS
    )

    progress.begin("Collecting readings")
    new = vocabulary.new_words()
    katakana = [word.text for word in types if is_katakana(word.text)]
    settings, unknown = pack_unknown_words(new, word_counts, katakana, _KATAKANA_ORDER)
    settings["katakana"] = [(w, cost + cost_of(_RARE_DISCOUNT)) for w, cost in settings["katakana"]]
    entries = [*vocabulary.reading_entries(word_counts), *number_entries(settings["number"])]

    progress.begin("Finding topics")
    topic_keys = [""] * (tag_count + 1) + [
        "" if tag_joins[word.tag] or not word.text[0].isalpha() else word.text
        for word in vocabulary.known
    ]
    converter: dict[str, Any] = {
        **unknown,
        **prefixed("topics", train_topics(stream, topic_keys)),
        "tag_joins": tag_joins,
        **prefixed("spelling", train_character_lm(sorted({text for text, _ in new}))),
        "word_tags": vocabulary.tags.astype(np.uint16),
    }

    progress.begin("Estimating n-grams")
    converter |= prefixed("letters", _pack_sentence_character_lm(types, type_stream))
    buffers = prefixed("converter", converter)
    for name, class_of, order in (
        ("words", np.arange(len(classes), dtype=np.uint32), 3),
        ("classes", classes, 3),
        ("tags", _classes_by_tag(vocabulary.tags, tag_count), 4),
    ):
        levels = kneser_ney(NgramCounts.of(ngrams_of(class_of[stream], order)))
        component = pack_component(levels, class_of, word_counts, _MIN_GAINS[name], COST_STEP)
        buffers |= prefixed(f"language.{name}", component)
    settings |= {
        "topic_costs": _TOPIC_COSTS,
        "parts": _WEIGHTS,
        "powers": _EXPONENTS,
        "letter_bonus": _CHARACTER_BONUS,
    }
    collocations = collocation_gains(types, type_stream, tag_joins)
    return LanguageModels(
        settings, buffers, entries, bigrams, word_counts, vocabulary.tags, tag_count, collocations
    )


def _classes_by_tag(word_tags: Symbols, tag_count: int) -> Symbols:
    """A class for each tag, and one each for the unknown words and the commonest known ones."""
    words = np.arange(len(word_tags), dtype=np.uint32)
    classes = np.where(words <= tag_count + _WORDS_AMONG_TAGS, words, len(words) + word_tags)
    return np.unique(classes, return_inverse=True)[1].astype(np.uint32)


def _pack_sentence_character_lm(types: Sequence[WordType], stream: Symbols) -> Buffers:
    """A CharacterLM of whole sentences. It sees into rare words, and across wrong boundaries."""
    texts = [word.text or "\0" for word in types]
    alphabet, symbols = np.unique([ord(letter) for letter in "".join(texts)], return_inverse=True)
    # For each letter of the stream, its place in the joined texts.
    type_lengths = np.array([len(text) for text in texts], np.int64)
    starts = (np.cumsum(type_lengths) - type_lengths)[stream]
    lengths = type_lengths[stream]
    places = np.repeat(starts - (np.cumsum(lengths) - lengths), lengths) + np.arange(lengths.sum())
    ngrams = NgramCounts.of(ngrams_of(symbols.astype(np.uint32)[places], _CHARACTER_ORDER))
    table = pack_ngrams(
        kneser_ney(ngrams), len(alphabet) + 1, min_gain=_MIN_GAINS["letters"], step=COST_STEP
    )
    return {"alphabet": alphabet[1:].astype(np.uint32), **table}


class _ConverterVocabulary:
    """Gives an id of their own to the types that are frequent or in the `tagged` text.

    The rest get that of their tag's unknown word.
    """

    def __init__(
        self, lexicon: Lexicon, types: Sequence[WordType], counts: CountArray, tagged: Symbols
    ) -> None:
        self._lexicon = lexicon
        self._counts = dict(zip(types, counts.tolist(), strict=True))
        tag_count = len(lexicon.tags)
        type_tags = np.array([max(word.tag, 0) for word in types], np.uint32)
        eligible = np.array([bool(word.text) and not is_number(word) for word in types])
        ranked = np.argsort(-counts, kind="stable")
        is_tagged = np.bincount(tagged, minlength=len(types)) > 0
        known = ranked[(eligible & ((counts >= _MIN_COUNT) | is_tagged))[ranked]]
        self.ids: Symbols = type_tags + np.uint32(1)  # by type
        self.ids[0] = 0
        self.ids[known] = np.arange(len(known)) + tag_count + 1
        self.tags = np.concatenate([[0], np.arange(tag_count), type_tags[known]]).astype(np.uint32)
        self.known = [types[at] for at in known]
        self._rare = [types[at] for at in np.flatnonzero(self.ids <= tag_count)[1:]]

    def new_words(self) -> dict[tuple[str, int], int]:
        """Examples of what is typed and is in no dictionary: numbers, and words met only once."""
        return {
            (word.text, word.tag): self._counts[word]
            for word in self._rare
            if is_number(word) or (self._counts[word] == 1 and not self._lexicon.entries(word.text))
        }

    def reading_entries(self, word_counts: CountArray) -> Iterator[tuple[str, ReadingEntry]]:
        for number, word in enumerate(self.known, len(self._lexicon.tags) + 1):
            if is_typable(word.text, word.reading):
                yield word.reading, ReadingEntry(word.text, word=number, cost=spelling_cost(word))
        rare = [(word, self._counts[word]) for word in self._rare]
        for word, count in chain(rare, _unseen_words(self._lexicon, self._counts)):
            if not count or is_number(word):
                continue
            if is_hiragana(word.reading) and is_typable(word.text, word.reading):
                unknown = word.tag + 1
                exact = cost_of(_RARE_DISCOUNT * count / (word_counts[unknown] + 10))
                cost = exact // COST_STEP * COST_STEP + spelling_cost(word)
                yield word.reading, ReadingEntry(word.text, word=unknown, cost=cost)


def _unseen_words(lexicon: Lexicon, seen: dict[WordType, int]) -> Iterator[tuple[WordType, float]]:
    """Dictionary words that the text lacks, without the half-kana spellings that nobody uses."""
    lemma_counts: Counter[tuple[str, tuple[str, ...]]] = Counter()
    unseen = []
    for spelling, entries in sorted(lexicon.spellings()):
        for entry in entries:
            tag = lexicon.tag_of(entry)
            for lemma, reading in lexicon.lemma_readings_of(entry, spelling):
                word = WordType(text=spelling, reading=reading, tag=tag)
                lexeme = (lemma, lexicon.tags[tag].fields[:3])
                if word in seen:
                    lemma_counts[lexeme] += seen[word]
                else:
                    unseen.append((word, lexeme))
    for word, lexeme in unseen:
        if lemma_counts[lexeme]:
            yield word, min(1.0, _UNSEEN_FORM_COUNT * lemma_counts[lexeme] ** 0.5)
        elif not any(map(is_hiragana, word.text)) or is_katakana(word.text):
            yield word, _UNSEEN_COUNT

"""The tags and words of a training corpus and its dictionaries, made into a lexicon."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kotowari._doc.tags import Tag
from kotowari._errors import UsageError
from kotowari._formats.corpus import TAG_MAKERS, Corpus
from kotowari._formats.mecab import DictionaryWord
from kotowari._formats.sentence import Sentence, Word
from kotowari._lexicon.lexicon import Lexicon
from kotowari._lexicon.lexicon_builder import MAX_ENTRIES_PER_SPELLING, pack_lexicon
from kotowari._lm.text_counts import TextCounts
from kotowari._lm.word_type import WordType
from kotowari._store.arrays import Arrays
from kotowari._text.folding import fold
from kotowari._text.kana import is_hiragana, to_hiragana

FOLDS = 10
MAX_TAGS = 5000
_FOLD_RUN = 50  # neighbouring sentences share a fold, as they share their rare words
_COMMON_COUNT = 5
# Entries that would nearly always lose only cost time, and are left out.
_EXHAUSTED_COUNT = 30  # a spelling seen this often has shown all its tags
_NEGLIGIBLE_FRACTION = 0.002  # of the count of a spelling's commonest entry
_EXHAUSTED_GROUP_COUNT = 1000  # a group seen this often has shown its usual inflections

LemmaAndReading = tuple[str, str]
_folded = lru_cache(maxsize=1 << 17)(fold)


@dataclass(slots=True)
class Entry:
    """A folded spelling with a tag."""

    spelling: str
    tag: int
    lemma_readings: list[LemmaAndReading] = field(default_factory=list)
    listing: DictionaryWord | None = None  # its cheapest row in the dictionaries
    folds: Counter[int] | None = None  # how often each fold of the corpus has it
    count: int = 0


class TaggedSentence(NamedTuple):
    words: list[str]
    tags: list[int]
    fold: int


def lemma_readings_of(
    spelling: str, lemma: str | None, reading: str | None
) -> list[LemmaAndReading]:
    """A folded pair for each of the readings. Whichever is missing is the spelling itself."""
    itself = to_hiragana(spelling)
    listed = (to_hiragana(_folded(each)) for each in (reading or "").split("/"))
    readings = [each for each in listed if is_hiragana(each) or each == itself]
    return [(_folded(lemma or "") or spelling, each) for each in readings or [itself]]


def word_types(sentence: Sentence, tag_ids: Mapping[tuple[str, ...], int]) -> Iterator[WordType]:
    for _, _, word in sentence.spans():
        spelling = _folded(word.surface)
        _, reading = lemma_readings_of(spelling, None, word.reading)[0]
        yield WordType(spelling, reading, tag_ids[word.tag.fields])


class Vocabulary:
    """The corpus is dealt into FOLDS folds, so that trainers can tell what would be a new word.

    With `prunes`, entries that would nearly always lose are left out.
    """

    def __init__(
        self, corpus: Corpus, dictionary: Sequence[DictionaryWord] = (), prunes: bool = True
    ) -> None:
        self.corpus = corpus
        size = len(corpus.sentences)
        run = max(1, min(_FOLD_RUN, size // (4 * FOLDS)))
        self.folds = [number // run % FOLDS for number in range(size)]  # by sentence
        self.tags: list[Tag] = []
        self.tag_ids: dict[tuple[str, ...], int] = {}
        groups: Counter[tuple[str, ...]] = Counter()
        counted = Counter(w.tag for s in corpus.sentences for w in s.words).most_common()
        self._numbers = {
            key: number
            for tag, _ in counted
            for key, number in zip(_number_keys(tag.fields), tag.numbers, strict=False)
        }
        for tag, count in counted:
            self._add_tag(tag)
            groups[tag.group] += count
        corpus_tags = len(self.tags)

        by_spelling: dict[str, dict[int, Entry]] = defaultdict(dict)
        self._add_corpus(by_spelling)
        self._add_dictionary(by_spelling, dictionary)
        # Dictionaries' tags that the corpus lacks, though it has many words of their group.
        unusual = {
            number
            for number, tag in enumerate(self.tags)
            if number >= corpus_tags and groups[tag.group] >= _EXHAUSTED_GROUP_COUNT
        }
        self.entries: list[Entry] = []
        common = set()
        # Frequent words come first, so that they share cache lines.
        counts = {s: sum(entry.count for entry in by_spelling[s].values()) for s in by_spelling}
        for spelling in sorted(by_spelling, key=lambda spelling: (-counts[spelling], spelling)):
            entries = sorted(by_spelling[spelling].values(), key=lambda entry: -entry.count)
            if prunes and counts[spelling] >= _EXHAUSTED_COUNT:
                least = _NEGLIGIBLE_FRACTION * entries[0].count
                entries = [entry for entry in entries if entry.count > least]
            elif prunes and (counts[spelling] or len(spelling) == 1):
                entries = [entry for entry in entries if entry.tag not in unusual]
            if counts[spelling] >= _COMMON_COUNT and len(entries[0].folds or ()) > 2:
                common.add(spelling)
            self.entries += entries[:MAX_ENTRIES_PER_SPELLING]
        self.buffers = {
            **pack_lexicon(((e.spelling, e.tag, e.lemma_readings) for e in self.entries), common),
            "seen": bytes(entry.count > 0 for entry in self.entries),
        }
        self.lexicon = Lexicon(Arrays(self.buffers), self.tags)

    def entry_of(self, word: Word) -> int:
        """The entry of a corpus word, or -1."""
        tag = self.tag_ids.get(word.tag.fields)
        entries = self.entries_of(word.surface)
        return next((entry for entry in entries if self.entries[entry].tag == tag), -1)

    def entries_of(self, surface: str) -> range:
        return self.lexicon.entries(_folded(surface))

    def tagged_sentences(self) -> list[TaggedSentence]:
        sentences = []
        for sentence, fold_id in zip(self.corpus.sentences, self.folds, strict=True):
            words = [word for _, _, word in sentence.spans()]
            tags = [self.tag_ids[word.tag.fields] for word in words]
            sentences.append(TaggedSentence([word.surface for word in words], tags, fold_id))
        return sentences

    def counts_elsewhere(self) -> NDArray[np.int32]:
        """By fold and entry, how often the other folds have it. A last row is for all folds."""
        counts = np.zeros((FOLDS + 1, len(self.entries)), np.int32)
        for at, entry in enumerate(self.entries):
            if entry.folds:
                counts[:, at] = [entry.count - entry.folds[fold_id] for fold_id in range(FOLDS + 1)]
        return counts

    def listed(self) -> NDArray[np.bool_]:
        """By entry, whether a dictionary has it."""
        return np.array([entry.listing is not None for entry in self.entries])

    def hidden(self) -> NDArray[np.uint8]:
        """By fold and entry, whether it is a new word to the other folds and the dictionaries."""
        is_hidden: NDArray[np.bool_] = (self.counts_elsewhere() == 0) & ~self.listed()
        return is_hidden.view(np.uint8)

    def first_entries(self) -> NDArray[np.int64]:
        """Where each spelling's entries begin."""
        spellings = [entry.spelling for entry in self.entries]
        return np.flatnonzero([a != b for a, b in pairwise(["", *spellings])])

    def count_into(self, counts: TextCounts) -> None:
        """Count the corpus, with its folds as the parts."""
        for sentence, fold_id in zip(self.corpus.sentences, self.folds, strict=True):
            counts.add(map(counts.id_of, word_types(sentence, self.tag_ids)), fold_id)

    def _add_tag(self, tag: Tag) -> int:
        if tag.fields not in self.tag_ids:
            if len(self.tags) == MAX_TAGS:
                raise UsageError(f"a model can have at most {MAX_TAGS:,} tags")
            if self._numbers and not tag.numbers:
                known = (self._numbers.get(key, 0) for key in _number_keys(tag.fields))
                tag = tag._replace(numbers=tuple(known))
            self.tag_ids[tag.fields] = len(self.tags)
            self.tags.append(tag)
        return self.tag_ids[tag.fields]

    def _add_corpus(self, by_spelling: dict[str, dict[int, Entry]]) -> None:
        seen = Counter(
            (_folded(word.surface), word.tag.fields, word.lemma, word.reading, fold_id)
            for sentence, fold_id in zip(self.corpus.sentences, self.folds, strict=True)
            for _, _, word in sentence.spans()
        )
        votes: dict[tuple[str, int], Counter[LemmaAndReading]] = defaultdict(Counter)
        for (spelling, fields, lemma, reading, fold_id), count in seen.items():
            tag = self.tag_ids[fields]
            entry = by_spelling[spelling].setdefault(tag, Entry(spelling, tag))
            entry.folds = entry.folds or Counter()
            entry.folds[fold_id] += count
            entry.count += count
            for lemma_reading in lemma_readings_of(spelling, lemma, reading):
                votes[spelling, tag][lemma_reading] += count
        for (spelling, tag), lemma_readings in votes.items():
            by_spelling[spelling][tag].lemma_readings = [
                lemma_reading for lemma_reading, _ in lemma_readings.most_common()
            ]

    def _add_dictionary(
        self, by_spelling: dict[str, dict[int, Entry]], dictionary: Sequence[DictionaryWord]
    ) -> None:
        tag_ids = self._dictionary_tags(by_spelling, dictionary)
        for word in sorted(dictionary, key=lambda word: word.cost):
            spelling = fold(word.surface)
            tag = tag_ids.get(word.fields)
            if not spelling or tag is None:
                continue
            entry = by_spelling[spelling].setdefault(tag, Entry(spelling, tag))
            entry.listing = entry.listing or word
            for lemma, reading in lemma_readings_of(spelling, word.lemma, word.reading):
                is_wanted = is_hiragana(reading) or not entry.lemma_readings
                if is_wanted and (lemma, reading) not in entry.lemma_readings:
                    entry.lemma_readings.append((lemma, reading))

    def _dictionary_tags(
        self, by_spelling: dict[str, dict[int, Entry]], dictionary: Sequence[DictionaryWord]
    ) -> dict[tuple[str, ...], int]:
        """The id for each of the dictionaries' tags that has one.

        A tag of another tag set becomes the corpus's commonest tag for the same words.
        """
        width = len(self.tags[0].fields)
        coarse = {tag.fields[0] for tag in self.tags}
        ids = {}
        for fields in dict.fromkeys(word.fields for word in dictionary):
            if len(fields) == width and fields[0] in coarse:
                ids[fields] = self._add_tag(TAG_MAKERS[self.corpus.scheme](fields))
        votes: dict[tuple[str, ...], Counter[int]] = defaultdict(Counter)
        for word in dictionary:
            if word.fields not in ids and (entries := by_spelling.get(fold(word.surface))):
                votes[word.fields].update(entries.keys())
        return ids | {fields: tags.most_common(1)[0][0] for fields, tags in votes.items()}


def _number_keys(fields: tuple[str, ...]) -> list[tuple[object, ...]]:
    """JUMAN numbers a sub-tag within its part of speech, and a form within its conjugation."""
    return [(at, *fields[at - at % 2 : at + 1]) for at in range(len(fields))]

"""The tags and words of a training corpus and its dictionaries, made into a lexicon."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from kotowari._doc.tags import Tag
from kotowari._errors import UsageError
from kotowari._formats.corpus import TAG_MAKERS, Corpus
from kotowari._formats.mecab import DictionaryWord
from kotowari._formats.sentence import Sentence, Word
from kotowari._language.text_counts import TextCounts
from kotowari._language.word_type import WordType
from kotowari._lexicon.lexicon import Lexicon
from kotowari._lexicon.lexicon_builder import MAX_ENTRIES_PER_SPELLING, pack_lexicon
from kotowari._store.arrays import Arrays
from kotowari._text.folding import fold
from kotowari._text.kana import is_hiragana, to_hiragana

FOLDS = 10
MAX_TAGS = 5000
_FOLD_RUN = 50  # neighbouring sentences share a fold, as they share their rare words
_COMMON_COUNT = 5
# Entries that would nearly always lose only cost time, and are left out.
_EXHAUSTED_COUNT = 30  # a spelling seen this often has shown all its tags
_NEGLIGIBLE_SHARE = 0.002  # of a spelling's occurrences
_EXHAUSTED_GROUP_COUNT = 1000  # a group seen this often has shown its usual inflections

Gloss = tuple[str, str]  # lemma and reading
_fold = lru_cache(maxsize=1 << 17)(fold)


@dataclass(slots=True)
class Entry:
    spelling: str
    tag: int
    glosses: list[Gloss] = field(default_factory=list)
    listing: DictionaryWord | None = None  # its cheapest row in the dictionaries
    folds: Counter[int] | None = None  # how often each fold of the corpus has it
    count: int = 0


def glosses_of(spelling: str, lemma: str | None, reading: str | None) -> list[Gloss]:
    """The folded glosses that a corpus or dictionary gives. No reading is the spelling itself."""
    itself = to_hiragana(spelling)
    listed = (to_hiragana(_fold(each)) for each in (reading or "").split("/"))
    readings = [each for each in listed if is_hiragana(each) or each == itself]
    return [(_fold(lemma or "") or spelling, each) for each in readings or [itself]]


def word_types(sentence: Sentence, tag_ids: Mapping[tuple[str, ...], int]) -> Iterator[WordType]:
    for _, _, word in sentence.spans():
        text = _fold(word.surface)
        yield WordType(text, glosses_of(text, None, word.reading)[0][1], tag_ids[word.tag.fields])


class Vocabulary:
    def __init__(
        self, corpus: Corpus, dictionary: Sequence[DictionaryWord] = (), prunes: bool = True
    ) -> None:
        self.corpus = corpus
        size = len(corpus.sentences)
        run = max(1, min(_FOLD_RUN, size // (4 * FOLDS)))
        self.folds = [number // run % FOLDS for number in range(size)]
        self.tags: list[Tag] = []
        self.tag_ids: dict[tuple[str, ...], int] = {}
        groups: Counter[tuple[str, ...]] = Counter()
        for tag, count in Counter(w.tag for s in corpus.sentences for w in s.words).most_common():
            self._add_tag(tag)
            groups[tag.group] += count
        corpus_tags = len(self.tags)

        by_spelling: dict[str, dict[int, Entry]] = defaultdict(dict)
        self._add_corpus(by_spelling)
        self._add_dictionary(by_spelling, dictionary)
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
                least = _NEGLIGIBLE_SHARE * entries[0].count
                entries = [entry for entry in entries if entry.count > least]
            elif prunes and (counts[spelling] or len(spelling) == 1):
                entries = [entry for entry in entries if entry.tag not in unusual]
            if counts[spelling] >= _COMMON_COUNT and len(entries[0].folds or ()) > 2:
                common.add(spelling)
            self.entries += entries[:MAX_ENTRIES_PER_SPELLING]
        self.buffers = {
            **pack_lexicon(((e.spelling, e.tag, e.glosses) for e in self.entries), common),
            "seen": bytes(entry.count > 0 for entry in self.entries),
        }
        self.lexicon = Lexicon(Arrays(self.buffers), self.tags)

    def entry_of(self, word: Word) -> int:
        """The entry of a corpus word, or -1."""
        tag = self.tag_ids.get(word.tag.fields)
        entries = self.entries_of(word.surface)
        return next((entry for entry in entries if self.entries[entry].tag == tag), -1)

    def entries_of(self, surface: str) -> range:
        return self.lexicon.entries(_fold(surface))

    def tagged_sentences(self) -> list[tuple[list[str], list[int], int]]:
        """Each sentence's words, tags and fold."""
        sentences = ([word for _, _, word in each.spans()] for each in self.corpus.sentences)
        return [
            ([word.surface for word in words], [self.tag_ids[w.tag.fields] for w in words], part)
            for words, part in zip(sentences, self.folds, strict=True)
        ]

    def counts_elsewhere(self) -> NDArray[np.int32]:
        """By fold and entry, how often the other folds have it. A last row is for all folds."""
        counts = np.zeros((FOLDS + 1, len(self.entries)), np.int32)
        for at, entry in enumerate(self.entries):
            if entry.folds:
                counts[:, at] = [entry.count - entry.folds[part] for part in range(FOLDS + 1)]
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
        for sentence, part in zip(self.corpus.sentences, self.folds, strict=True):
            counts.add(map(counts.id_of, word_types(sentence, self.tag_ids)), part)

    def _add_tag(self, tag: Tag) -> int:
        if tag.fields not in self.tag_ids:
            if len(self.tags) == MAX_TAGS:
                raise UsageError(f"a model can have at most {MAX_TAGS:,} tags")
            self.tag_ids[tag.fields] = len(self.tags)
            self.tags.append(tag)
        return self.tag_ids[tag.fields]

    def _add_corpus(self, by_spelling: dict[str, dict[int, Entry]]) -> None:
        seen = Counter(
            (_fold(word.surface), word.tag.fields, word.lemma, word.reading, number)
            for sentence, number in zip(self.corpus.sentences, self.folds, strict=True)
            for _, _, word in sentence.spans()
        )
        votes: dict[tuple[str, int], Counter[Gloss]] = defaultdict(Counter)
        for (spelling, fields, lemma, reading, number), count in seen.items():
            tag = self.tag_ids[fields]
            entry = by_spelling[spelling].setdefault(tag, Entry(spelling, tag))
            entry.folds = entry.folds or Counter()
            entry.folds[number] += count
            entry.count += count
            for gloss in glosses_of(spelling, lemma, reading):
                votes[spelling, tag][gloss] += count
        for (spelling, tag), glosses in votes.items():
            by_spelling[spelling][tag].glosses = [gloss for gloss, _ in glosses.most_common()]

    def _add_dictionary(
        self, by_spelling: dict[str, dict[int, Entry]], dictionary: Sequence[DictionaryWord]
    ) -> None:
        tag_ids = self._dictionary_tags(by_spelling, dictionary)
        for word in sorted(dictionary, key=lambda word: word.cost):
            spelling, tag = fold(word.surface), tag_ids.get(word.fields)
            if not spelling or tag is None:
                continue
            entry = by_spelling[spelling].setdefault(tag, Entry(spelling, tag))
            entry.listing = entry.listing or word
            for gloss in glosses_of(spelling, word.lemma, word.reading):
                if gloss not in entry.glosses and (is_hiragana(gloss[1]) or not entry.glosses):
                    entry.glosses.append(gloss)

    def _dictionary_tags(
        self, by_spelling: dict[str, dict[int, Entry]], dictionary: Sequence[DictionaryWord]
    ) -> dict[tuple[str, ...], int]:
        """The id for each of the dictionaries' tags that has one.

        A tag of another tag set becomes the corpus's commonest tag for the same words.
        """
        width, coarse = len(self.tags[0].fields), {tag.fields[0] for tag in self.tags}
        numbers = {
            key: number
            for tag in self.tags
            for key, number in zip(_number_keys(tag.fields), tag.numbers, strict=False)
        }
        ids = {}
        for fields in dict.fromkeys(word.fields for word in dictionary):
            if len(fields) == width and fields[0] in coarse:
                known = (numbers.get(key, 0) for key in _number_keys(fields) if numbers)
                tag = TAG_MAKERS[self.corpus.scheme](fields)._replace(numbers=tuple(known))
                ids[fields] = self._add_tag(tag)
        votes: dict[tuple[str, ...], Counter[int]] = defaultdict(Counter)
        for word in dictionary:
            if word.fields not in ids and (entries := by_spelling.get(fold(word.surface))):
                votes[word.fields].update(entries.keys())
        return ids | {fields: tags.most_common(1)[0][0] for fields, tags in votes.items()}


def _number_keys(fields: tuple[str, ...]) -> list[tuple[object, ...]]:
    """JUMAN numbers a sub-tag within its part of speech, and a form within its conjugation."""
    return [(at, *fields[at - at % 2 : at + 1]) for at in range(len(fields))]

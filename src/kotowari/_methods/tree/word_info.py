"""What the trees may know of a spelling: its place in a word hierarchy, and its usual tags.

Each table has a row for each fold, as known from the other folds, so that training meets unknown
words; and a last row for the whole corpus. A spelling's place is that of its first entry.
"""

from collections.abc import Iterable, Iterator
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from kotowari._corpus.vocabulary import FOLDS, Vocabulary
from kotowari._lm.hierarchy import word_paths
from kotowari._lm.ngram_counts import NgramCounts, ngrams_of
from kotowari._store.hashing import feature_key
from kotowari._text.decoding import StrPath, read_lines

_MIN_COUNT = 2  # to be placed in the hierarchy
_USUAL_FRACTION = 0.05  # of a word's occurrences
# Symbols for clustering. A spelling's is _FIRST_WORD plus its first entry.
_BOS_EOS, _RARE_WORD, _FIRST_WORD = range(3)


def usual_tags_of(vocabulary: Vocabulary) -> NDArray[np.uint32]:
    """Each row has the two fields of a UsualTags for each entry."""
    firsts = vocabulary.first_entries()
    counts = vocabulary.counts_elsewhere()
    totals = np.add.reduceat(counts, firsts, axis=1)
    tags = np.array([entry.tag for entry in vocabulary.entries])
    tag_count = len(vocabulary.tags)

    # A count and its tag in one number, so that the maximum finds the tag. Ties go to the lowest.
    ranks = counts.astype(np.int64) * tag_count + (tag_count - 1 - tags)
    best_tags = tag_count - 1 - np.maximum.reduceat(ranks, firsts, axis=1) % tag_count
    commonest = np.zeros(counts.shape, np.uint32)
    commonest[:, firsts] = (best_tags + 1) * (totals > 0)

    entry_totals = np.repeat(totals, np.diff(firsts, append=len(tags)), axis=1)
    is_usual = counts > _USUAL_FRACTION * entry_totals
    tag_hashes = np.array([feature_key(tag) >> 32 for tag in range(tag_count)])
    set_hashes = np.zeros(counts.shape, np.uint32)
    set_hashes[:, firsts] = np.add.reduceat(tag_hashes[tags] * is_usual, firsts, axis=1) % 2**32
    return np.stack([commonest, set_hashes], axis=-1).reshape(FOLDS + 1, -1)


def hierarchy_paths(
    vocabulary: Vocabulary, raw_files: Iterable[StrPath], classes: int
) -> NDArray[np.uint16]:
    """Raw text, split at spaces, adds to the evidence about the corpus's words."""
    stream = np.fromiter(_symbols(vocabulary, raw_files), np.uint32)
    kept = np.bincount(stream, minlength=_FIRST_WORD + len(vocabulary.entries)) >= _MIN_COUNT
    kept[:_FIRST_WORD] = True
    ids = np.where(kept, np.cumsum(kept) - 1, _RARE_WORD).astype(np.uint32)
    bigrams = NgramCounts.of(ngrams_of(ids[stream], 2))
    entry_paths = word_paths(bigrams, int(kept.sum()), classes)[ids[_FIRST_WORD:]]

    firsts = vocabulary.first_entries()
    counts = vocabulary.counts_elsewhere()
    is_seen = np.add.reduceat(counts, firsts, axis=1) > 0
    paths = np.zeros(counts.shape, np.uint16)
    paths[:, firsts] = entry_paths[firsts] * is_seen
    return paths


def _symbols(vocabulary: Vocabulary, raw_files: Iterable[StrPath]) -> Iterator[int]:
    tagged = (sentence.words for sentence in vocabulary.tagged_sentences())
    raw = (line.split() for path in raw_files for line in read_lines(path))
    for words in chain(tagged, raw):
        for entries in map(vocabulary.entries_of, words):
            yield _FIRST_WORD + entries.start if entries else _RARE_WORD
        yield _BOS_EOS

"""What the trees may know of a spelling: its place in a word hierarchy, and its usual tags."""

from collections.abc import Mapping
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kotowari._learn.hierarchy import word_paths
from kotowari._learn.tally import Tally, ngrams_of
from kotowari._learn.weights import feature_key
from kotowari._taggers.vocabulary import FOLDS, Vocabulary
from kotowari._text.decoding import read_lines

_MIN_COUNT = 2  # to be placed in the hierarchy
_USUAL_SHARE = 0.05
_RARE_WORD = 1


def word_lore(
    vocabulary: Vocabulary, options: Mapping[str, Any]
) -> tuple[NDArray[np.uint16], NDArray[np.uint32]]:
    """Both have a row for each fold, as known from the other folds, and a last for the whole.

    Each is filled in at the index of a spelling's first entry.
    """
    entries = vocabulary.entries
    firsts = vocabulary.first_entries()
    counts = vocabulary.counts_elsewhere()
    totals = np.add.reduceat(counts, firsts, axis=1)
    paths = np.zeros(counts.shape, np.uint16)
    paths[:, firsts] = _hierarchy(vocabulary, options)[firsts] * (totals > 0)
    usual = np.zeros((*counts.shape, 2), np.uint32)
    if options["usual_tags"]:
        tags = np.array([entry.tag for entry in entries])
        marks = np.array([feature_key(tag) >> 32 for tag in range(len(vocabulary.tags))])[tags]
        size = len(vocabulary.tags)
        commonest = np.maximum.reduceat(
            counts.astype(np.int64) * size + size - 1 - tags, firsts, axis=1
        )
        usual[:, firsts, 0] = (size - commonest % size) * (totals > 0)
        is_usual = counts > _USUAL_SHARE * np.repeat(
            totals, np.diff(firsts, append=len(entries)), axis=1
        )
        usual[:, firsts, 1] = np.add.reduceat(marks * is_usual, firsts, axis=1) % 2**32
    return paths, usual.reshape(FOLDS + 1, -1)


def _hierarchy(vocabulary: Vocabulary, options: Mapping[str, Any]) -> NDArray[np.uint32]:
    """Paths by entry. Raw text, split at spaces, adds to the evidence about the corpus's words."""
    raw = (line.split() for path in options["raw"] for line in read_lines(path))
    sentences = chain((words for words, _, _ in vocabulary.tagged_sentences()), raw)
    spans = (span for words in sentences for span in (*map(vocabulary.entries_of, words), None))
    stream = np.fromiter(
        (0 if span is None else span.start + 2 if span else _RARE_WORD for span in spans), np.uint32
    )
    counts = np.bincount(stream, minlength=len(vocabulary.entries) + 2)
    counts[:2] = _MIN_COUNT
    kept = counts >= _MIN_COUNT
    ids = np.where(kept, np.cumsum(kept) - 1, _RARE_WORD).astype(np.uint32)
    bigrams = Tally.of(ngrams_of(ids[stream], 2))
    return word_paths(bigrams, int(kept.sum()), options["classes"])[ids[2:]]

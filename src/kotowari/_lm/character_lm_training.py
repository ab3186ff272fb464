"""Trains a CharacterLM."""

from collections.abc import Sequence

import numpy as np

from kotowari._lm.ngram_counts import NgramCounts, ngrams_of
from kotowari._lm.smoothing import deleted_interpolation, pack_ngrams
from kotowari._store.arrays import Buffers

_PARTS = 10  # for deleted interpolation


def train_character_lm(spellings: Sequence[str], order: int = 2) -> Buffers:
    """`spellings` are distinct words, as new words are more like types than like tokens."""
    spellings = spellings or [""]
    alphabet = sorted({letter for spelling in spellings for letter in spelling})
    symbols = {letter: at for at, letter in enumerate(alphabet, 1)}
    stream = [symbol for word in spellings for symbol in (*map(symbols.__getitem__, word), 0)]
    parts = np.repeat(np.arange(len(spellings)) % _PARTS, [len(word) + 1 for word in spellings])
    rows = np.column_stack([parts, ngrams_of(np.array(stream, np.uint32), order)])
    symbol_count = len(alphabet) + 2  # with the end of a word, and all other letters
    levels = deleted_interpolation(NgramCounts.of(rows.astype(np.uint32)), symbol_count)
    codes = np.array([ord(letter) for letter in alphabet], np.uint32)
    return {"alphabet": codes, **pack_ngrams(levels, symbol_count)}

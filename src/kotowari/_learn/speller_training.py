"""Trains a Speller."""

from collections.abc import Sequence

import numpy as np

from kotowari._learn.smoothing import deleted_interpolation, pack_ngrams
from kotowari._learn.tally import Tally, ngrams_of
from kotowari._store.arrays import Buffers

_PARTS = 10


def train_speller(spellings: Sequence[str], order: int = 2) -> Buffers:
    """`spellings` are distinct words, as new words are more like types than like tokens."""
    spellings = spellings or [""]
    alphabet = sorted({letter for spelling in spellings for letter in spelling})
    symbols = {letter: at for at, letter in enumerate(alphabet, 1)}
    stream = [symbol for word in spellings for symbol in (*map(symbols.__getitem__, word), 0)]
    parts = np.repeat(np.arange(len(spellings)) % _PARTS, [len(word) + 1 for word in spellings])
    rows = np.column_stack([parts, ngrams_of(np.array(stream, np.uint32), order)])
    levels = deleted_interpolation(Tally.of(rows.astype(np.uint32)), len(alphabet) + 2)
    codes = np.array([ord(letter) for letter in alphabet], np.uint32)
    return {"alphabet": codes, **pack_ngrams(levels, len(alphabet) + 2)}

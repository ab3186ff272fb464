"""Looks words up in the reader's word list, which is far larger than the tagger's lexicon."""

from typing import NamedTuple

import numpy as np

from kotowari._components import Components
from kotowari._lexicon.word_list import WordList
from kotowari._readings.text import Normaliser

# The layout of Profile in _readings/search.pxd.
_PROFILE = np.dtype([("evidence", "<u2"), ("role", "u1"), ("rest", "V5")])


class Listing(NamedTuple):
    """One entry of the list."""

    length: int
    role: int  # such as noun, surname or place
    evidence: int  # flags for the dictionaries that have it


class Listings:
    """It has words with kanji or Latin letters only, and none if the model has no reader."""

    def __init__(self, components: Components) -> None:
        self._words = None
        if "reader" in components.settings:
            arrays = components.file.arrays.section("reader")
            raw = arrays.get("profiles", "B")
            profiles = np.frombuffer(raw, _PROFILE, len(raw) // _PROFILE.itemsize)
            self._profiles = profiles[["role", "evidence"]].tolist()
            self._words = WordList(arrays.section("words"), len(profiles))
            self._normaliser = Normaliser(arrays.section("variants"))

    def at_start(self, text: str) -> list[Listing]:
        """The words that `text` starts with."""
        if self._words is None:
            return []
        found = self._words.words_at_start(self._normaliser.key(text))
        return [Listing(len(word), *self._profiles[profile]) for word, _, profile in found]

    def of(self, word: str) -> list[Listing]:
        return [listing for listing in self.at_start(word) if listing.length == len(word)]

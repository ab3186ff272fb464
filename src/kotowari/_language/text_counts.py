"""Counts the n-grams of a stream of sentences, in bounded memory."""

from array import array
from collections.abc import Iterable

import numpy as np

from kotowari._language.word_type import Numbering, WordType
from kotowari._learn.tally import Tally, ngrams_of

_CHUNK_WORDS = 1 << 22


class TextCounts(Numbering):
    """The tally's first column is the sentence's part. Past `max_rows`, rare rows are forgotten."""

    def __init__(self, order: int, max_types: int = 1 << 21, max_rows: int = 1 << 23) -> None:
        super().__init__(max_types)
        self._order, self._max_rows = order, max_rows
        self._stream, self._parts = array("I"), array("I")
        self._tally = Tally.empty(order + 1)
        self.sentences = 0

    def add(self, ids: Iterable[int], part: int = 0) -> None:
        self._stream.extend(ids)
        self._stream.append(0)
        self._parts.extend([part] * (len(self._stream) - len(self._parts)))
        self.sentences += 1
        if len(self._stream) >= _CHUNK_WORDS:
            self.tally()

    def add_counted(self, types: Iterable[WordType], tally: Tally) -> None:
        """Add a tally that has its own numbering of types."""
        ids = np.array([self.id_of(word) for word in types], np.uint32)
        self._merge(tally.mapped(ids, first_column=1))

    def _merge(self, tally: Tally) -> None:
        self._tally = (self._tally + tally).at_most(self._max_rows)

    def tally(self) -> Tally:
        if self._stream:
            ngrams = ngrams_of(np.array(self._stream, np.uint32), self._order)
            self._merge(Tally.of(np.column_stack([np.array(self._parts, np.uint32), ngrams])))
            self._stream, self._parts = array("I"), array("I")
        return self._tally

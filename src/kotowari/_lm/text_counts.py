"""The n-gram counts of a stream of sentences, in bounded memory."""

from array import array
from collections.abc import Iterable

import numpy as np

from kotowari._lm.ngram_counts import NgramCounts, ngrams_of
from kotowari._lm.word_type import Numbering, WordType

_BATCH_WORDS = 1 << 22


class TextCounts(Numbering):
    """Each row is the part of the corpus that a sentence is in, and then an n-gram.

    Past `max_rows`, the rarest rows are forgotten.
    """

    def __init__(self, order: int, max_types: int = 1 << 21, max_rows: int = 1 << 23) -> None:
        super().__init__(max_types)
        self._order = order
        self._max_rows = max_rows
        self._stream, self._parts = array("I"), array("I")  # by word, not yet counted
        self._ngrams = NgramCounts.empty(order + 1)
        self.sentences = 0

    def add(self, ids: Iterable[int], part: int = 0) -> None:
        self._stream.extend(ids)
        self._stream.append(0)
        self._parts.extend([part] * (len(self._stream) - len(self._parts)))
        self.sentences += 1
        if len(self._stream) >= _BATCH_WORDS:
            self.ngrams()

    def add_counted(self, types: Iterable[WordType], ngrams: NgramCounts) -> None:
        """Add counts that have their own numbering of types."""
        ids = np.array([self.id_of(word) for word in types], np.uint32)
        self._merge(ngrams.mapped(ids, first_column=1))

    def _merge(self, ngrams: NgramCounts) -> None:
        self._ngrams = (self._ngrams + ngrams).at_most(self._max_rows)

    def ngrams(self) -> NgramCounts:
        """All that has been added so far."""
        if self._stream:
            ngrams = ngrams_of(np.array(self._stream, np.uint32), self._order)
            self._merge(NgramCounts.of(np.column_stack([np.array(self._parts, np.uint32), ngrams])))
            self._stream, self._parts = array("I"), array("I")
        return self._ngrams

"""How often rows of integers occur, such as n-grams. Symbol 0 is both BOS and EOS."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from kotowari._store.arrays import Arrays, Buffers

SymbolRows = NDArray[np.uint32]
CountArray = NDArray[np.int64]


def row_keys(rows: SymbolRows) -> NDArray[np.int64]:
    """One number for each row, in the same order as the rows sort."""
    keys = np.zeros(len(rows), np.int64)
    for column in rows.T:
        base = int(column.max(initial=0)) + 1
        if (int(keys.max(initial=0)) + 1) * base >= 1 << 63:
            keys = np.unique(keys, return_inverse=True)[1]
        keys *= base
        keys += column
    return keys


def find_rows(table: SymbolRows, wanted: SymbolRows) -> NDArray[np.int64]:
    """The index of each wanted row in a sorted table, or -1."""
    if not len(table):
        return np.full(len(wanted), -1, np.int64)
    keys = row_keys(np.concatenate([table, wanted]))
    have, want = keys[: len(table)], keys[len(table) :]
    found = np.minimum(np.searchsorted(have, want), len(table) - 1)
    return np.where(have[found] == want, found, -1)


def group_rows(rows: SymbolRows) -> NDArray[np.int64]:
    """For each row, the number of its group of equal rows."""
    return np.unique(row_keys(rows), return_inverse=True)[1]


def ngrams_of(stream: NDArray[np.uint32], order: int) -> SymbolRows:
    """A row for each symbol of whole sentences: its history, padded with 0, and then itself."""
    rows = np.zeros((len(stream), order), np.uint32)
    rows[:, -1] = stream
    for back in range(1, order):
        rows[back:, -1 - back] = stream[:-back]
        if back > 1:
            rows[rows[:, -back] == 0, -1 - back] = 0
    return rows


@dataclass(frozen=True)
class NgramCounts:
    """Distinct rows in sorted order, with their counts."""

    rows: SymbolRows
    counts: CountArray

    @staticmethod
    def of(rows: SymbolRows, counts: CountArray | None = None) -> "NgramCounts":
        """From rows in any order, with repeats. Without `counts`, each counts once."""
        if not len(rows):
            return NgramCounts(rows, np.zeros(0, np.int64))
        keys = row_keys(rows)
        order = np.argsort(keys)
        keys = keys[order]
        firsts = np.flatnonzero(np.concatenate([[True], keys[1:] != keys[:-1]]))
        if counts is None:
            return NgramCounts(rows[order[firsts]], np.diff(firsts, append=len(keys)))
        return NgramCounts(rows[order[firsts]], np.add.reduceat(counts[order], firsts))

    @staticmethod
    def empty(width: int) -> "NgramCounts":
        return NgramCounts.of(np.zeros((0, width), np.uint32))

    def __add__(self, other: "NgramCounts") -> "NgramCounts":
        rows = np.concatenate([self.rows, other.rows])
        return NgramCounts.of(rows, np.concatenate([self.counts, other.counts]))

    def __len__(self) -> int:
        return len(self.rows)

    def last(self, columns: int) -> "NgramCounts":
        """Summed over all but the last `columns` columns."""
        return NgramCounts.of(self.rows[:, -columns:], self.counts)

    def mapped(self, symbols: NDArray[np.uint32], first_column: int = 0) -> "NgramCounts":
        """With each symbol `s`, from `first_column` on, replaced by `symbols[s]`."""
        rows = self.rows.copy()
        rows[:, first_column:] = symbols[rows[:, first_column:]]
        return NgramCounts.of(rows, self.counts)

    def totals(self, symbols: int) -> CountArray:
        """How often each symbol ends a row."""
        return np.bincount(self.rows[:, -1], self.counts, symbols).astype(np.int64)

    def at_most(self, size: int) -> "NgramCounts":
        """Without the rarest rows, if there are more than `size`."""
        if len(self) <= size:
            return self
        kept = np.sort(np.argsort(-self.counts, kind="stable")[:size])
        return NgramCounts(self.rows[kept], self.counts[kept])

    def pack(self) -> Buffers:
        counts = np.minimum(self.counts, 2**32 - 1).astype(np.uint32)
        return {"rows": np.ascontiguousarray(self.rows), "counts": counts}

    @staticmethod
    def unpack(arrays: Arrays, width: int) -> "NgramCounts":
        counts = np.array(arrays.get("counts", "I"), np.int64)
        rows = arrays.get("rows", "I", length=len(counts) * width)
        return NgramCounts(np.array(rows, np.uint32).reshape(-1, width), counts)

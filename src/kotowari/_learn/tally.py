"""Counts of rows of integers, such as n-grams. Symbol 0 stands between sentences."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from kotowari._store.arrays import Arrays, Buffers

Rows = NDArray[np.uint32]
Counts = NDArray[np.int64]


def row_keys(rows: Rows) -> NDArray[np.int64]:
    """One number for each row, in the same order as the rows sort."""
    keys = np.zeros(len(rows), np.int64)
    for column in rows.T:
        base = int(column.max(initial=0)) + 1
        if (int(keys.max(initial=0)) + 1) * base >= 1 << 63:
            keys = np.unique(keys, return_inverse=True)[1]
        keys *= base
        keys += column
    return keys


def find_rows(table: Rows, wanted: Rows) -> NDArray[np.int64]:
    """The index of each wanted row in a sorted table, or -1."""
    if not len(table):
        return np.full(len(wanted), -1)
    keys = row_keys(np.concatenate([table, wanted]))
    have, want = keys[: len(table)], keys[len(table) :]
    found = np.minimum(np.searchsorted(have, want), len(table) - 1)
    return np.where(have[found] == want, found, -1)


def group_rows(rows: Rows) -> NDArray[np.int64]:
    """For each row, the number of its group of equal rows."""
    return np.unique(row_keys(rows), return_inverse=True)[1]


def ngrams_of(stream: NDArray[np.uint32], order: int) -> Rows:
    """A row for each symbol of whole sentences: its history, padded with 0, and then itself."""
    rows = np.zeros((len(stream), order), np.uint32)
    rows[:, -1] = stream
    for back in range(1, order):
        rows[back:, -1 - back] = stream[:-back]
        if back > 1:
            rows[rows[:, -back] == 0, -1 - back] = 0
    return rows


@dataclass(frozen=True)
class Tally:
    """Distinct rows in sorted order, with their counts."""

    rows: Rows
    counts: Counts

    @staticmethod
    def of(rows: Rows, counts: Counts | None = None) -> "Tally":
        if not len(rows):
            return Tally(rows, np.zeros(0, np.int64))
        keys = row_keys(rows)
        order = np.argsort(keys)
        keys = keys[order]
        firsts = np.flatnonzero(np.concatenate([[True], keys[1:] != keys[:-1]]))
        if counts is None:
            return Tally(rows[order[firsts]], np.diff(firsts, append=len(keys)))
        return Tally(rows[order[firsts]], np.add.reduceat(counts[order], firsts))

    @staticmethod
    def empty(width: int) -> "Tally":
        return Tally.of(np.zeros((0, width), np.uint32))

    def __add__(self, other: "Tally") -> "Tally":
        rows = np.concatenate([self.rows, other.rows])
        return Tally.of(rows, np.concatenate([self.counts, other.counts]))

    def __len__(self) -> int:
        return len(self.rows)

    def last(self, columns: int) -> "Tally":
        return Tally.of(self.rows[:, -columns:], self.counts)

    def mapped(self, symbols: NDArray[np.uint32], first_column: int = 0) -> "Tally":
        rows = self.rows.copy()
        rows[:, first_column:] = symbols[rows[:, first_column:]]
        return Tally.of(rows, self.counts)

    def totals(self, symbols: int) -> Counts:
        """How often each symbol ends a row."""
        return np.bincount(self.rows[:, -1], self.counts, symbols).astype(np.int64)

    def at_most(self, size: int) -> "Tally":
        """Without the rarest rows, if there are more than `size`."""
        if len(self) <= size:
            return self
        kept = np.sort(np.argsort(-self.counts, kind="stable")[:size])
        return Tally(self.rows[kept], self.counts[kept])

    def pack(self) -> Buffers:
        counts = np.minimum(self.counts, 2**32 - 1).astype(np.uint32)
        return {"rows": np.ascontiguousarray(self.rows), "counts": counts}

    @staticmethod
    def unpack(arrays: Arrays, width: int) -> "Tally":
        counts = np.array(arrays.get("counts", "I"), np.int64)
        rows = arrays.get("rows", "I", length=len(counts) * width)
        return Tally(np.array(rows, np.uint32).reshape(-1, width), counts)

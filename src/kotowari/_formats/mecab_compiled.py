"""Reads a compiled MeCab dictionary: sys.dic, unk.dic, matrix.bin and char.bin."""

from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from kotowari._formats.mecab_dictionary import DictionaryRow, MecabDictionary
from kotowari._formats.mecab_files import WordFile, open_compiled, require

_TOKEN = np.dtype(
    [
        ("left", "<u2"),
        ("right", "<u2"),
        ("pos", "<u2"),
        ("cost", "<i2"),
        ("features", "<u4"),
        ("", "<u4"),
    ]
)
_LONGEST_KEY = 1024


def read_compiled(folder: Path, warn: Callable[[str], None]) -> MecabDictionary:
    compiled = open_compiled(str(folder))
    rights, lefts, costs = compiled.matrix
    matrix = np.frombuffer(costs, "<i2").reshape(lefts, rights)
    classes, definitions = compiled.characters
    characters = np.frombuffer(definitions, "<u4")
    require(str(folder / "char.bin"), bool((characters >> 18 & 255 < len(classes)).all()))

    def checked(file: WordFile) -> list[DictionaryRow]:
        rows, invalid = read_words(file)
        require(file.name, all(row.left_id < lefts and row.right_id < rights for row in rows))
        if invalid:
            warn(f"{file.name}: skipped {len(invalid)} word(s) with invalid bytes")
        return rows

    words, unknown = checked(compiled.words), checked(compiled.unknown)
    return MecabDictionary(words, unknown, matrix, classes, characters)


def _text(raw: bytes, start: int) -> bytes:
    return raw[start : max(raw.find(b"\0", start), start)]


def read_words(file: WordFile) -> tuple[list[DictionaryRow], list[tuple[int, str]]]:
    """The rows; and the number and surface of each word that is not in the file's encoding."""
    units = np.frombuffer(file.trie, "<i4").reshape(-1, 2)
    tokens = np.frombuffer(file.tokens, _TOKEN)
    raw, encoding = bytes(file.features), file.encoding
    cells = tokens[["left", "right", "cost", "features"]].tolist()
    rows: list[DictionaryRow] = []
    invalid: list[tuple[int, str]] = []
    for key, value in _trie_items(units):
        first, count = divmod(value, 256)
        require(file.name, max(first + count, len(rows) + len(invalid)) <= len(cells))
        for left, right, cost, at in cells[first : first + count]:
            try:
                features = _text(raw, at).decode(encoding)
                rows.append(DictionaryRow(key.decode(encoding), left, right, cost, features))
            except UnicodeError:
                invalid.append((len(rows) + len(invalid) + 1, key.decode(encoding, "replace")))
    return [row for row in rows if row.surface], invalid


def _trie_items(units: NDArray[np.int32]) -> Iterator[tuple[bytes, int]]:
    """The keys of a Darts double array. A child lies at its parent's base plus its byte plus one,
    and has that base as its check; at the base itself lies the value, negated.
    """
    bases, checks = units.T.astype(np.int64)
    steps = np.arange(len(units)) - checks
    used = np.flatnonzero((checks > 0) & (steps >= 0) & (steps <= 256))
    used = used[np.argsort(checks[used], kind="stable")]
    sorted_checks = checks[used]
    # Breadth first: `level` has the base of each node at one depth, and `keys` its bytes.
    keys = np.zeros((1, 0), np.uint8)
    level = bases[:1]
    visited = 0
    while len(level) and visited <= len(units) and keys.shape[1] <= _LONGEST_KEY:
        firsts, stops = (np.searchsorted(sorted_checks, level + more) for more in (0, 1))
        visited += int((stops - firsts).sum())
        if visited > len(units):
            return
        parents = np.repeat(np.arange(len(level)), stops - firsts)
        children = used[(stops - np.cumsum(stops - firsts))[parents] + np.arange(len(parents))]
        ends = (steps[children] == 0) & (bases[children] < 0)
        yield from zip(
            map(bytes, keys[parents[ends]]), (-bases[children[ends]] - 1).tolist(), strict=True
        )
        goes_on = steps[children] > 0
        keys = np.column_stack(
            [keys[parents[goes_on]], (steps[children[goes_on]] - 1).astype(np.uint8)]
        )
        level = bases[children[goes_on]]

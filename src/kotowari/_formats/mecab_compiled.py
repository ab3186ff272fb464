"""Reads a compiled MeCab dictionary: sys.dic, unk.dic, matrix.bin and char.bin."""

import struct
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from kotowari._errors import FileError
from kotowari._formats.mecab_dictionary import CODE_POINTS, MAX_CLASSES, MecabDictionary, Row

_MAGIC = 0xEF718F77  # with the file's size mixed in
_HEADER = struct.Struct("<10I32s")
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
_NAME_BYTES = 32
_LONGEST_KEY = 1024


def read_compiled(folder: Path, warn: Callable[[str], None]) -> MecabDictionary:
    raw = _read(path := folder / "matrix.bin")
    rights, lefts = struct.unpack_from("<HH", raw.ljust(4, b"\0"))
    _require(path, 0 < 2 * rights * lefts == len(raw) - 4)
    matrix = np.frombuffer(raw, "<i2", offset=4).reshape(lefts, rights)

    raw = _read(path := folder / "char.bin")
    count = int.from_bytes(raw[:4], "little")
    start = 4 + _NAME_BYTES * count
    _require(path, 0 < count <= MAX_CLASSES and len(raw) == start + 4 * (CODE_POINTS - 1))
    classes = [_text(raw, at).decode("latin-1") for at in range(4, start, _NAME_BYTES)]
    characters = np.frombuffer(raw + raw[start : start + 4], "<u4", offset=start)
    _require(path, bool((characters >> 18 & 255 < count).all()))
    words, unknown = (_read_words(folder / name, matrix, warn) for name in ("sys.dic", "unk.dic"))
    return MecabDictionary(words, unknown, matrix, classes, characters)


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise FileError(str(path), error) from None


def _require(path: Path, condition: bool) -> None:
    if not condition:
        raise FileError(str(path), "is damaged, or is not part of a compiled MeCab dictionary")


def _text(raw: bytes, start: int) -> bytes:
    return raw[start : max(raw.find(b"\0", start), start)]


def _read_words(path: Path, matrix: NDArray[np.int16], warn: Callable[[str], None]) -> list[Row]:
    raw = _read(path)
    _require(path, len(raw) >= _HEADER.size)
    magic, *_, trie_bytes, token_bytes, feature_bytes, _, charset = _HEADER.unpack_from(raw)
    start = _HEADER.size + trie_bytes + token_bytes
    _require(path, magic ^ _MAGIC == len(raw) == start + feature_bytes)
    _require(path, trie_bytes > 0 and not trie_bytes % 8 and not token_bytes % _TOKEN.itemsize)
    units = np.frombuffer(raw, "<i4", trie_bytes // 4, _HEADER.size).reshape(-1, 2)
    tokens = np.frombuffer(raw, _TOKEN, token_bytes // _TOKEN.itemsize, start - token_bytes)
    _require(
        path, bool(((tokens["left"] < len(matrix)) & (tokens["right"] < matrix.shape[1])).all())
    )
    encoding = _text(charset + b"\0", 0).decode("latin-1")
    try:
        "".encode(encoding)
    except (LookupError, ValueError):
        raise FileError(str(path), f"its encoding {encoding!r} is not known") from None
    cells, rows, invalid = tokens[["left", "right", "cost", "features"]].tolist(), list[Row](), 0
    for key, value in _trie_items(units):
        _require(path, (value >> 8) + (value & 255) <= len(cells) >= len(rows) + invalid)
        for left, right, cost, at in cells[value >> 8 : (value >> 8) + (value & 255)]:
            try:
                features = _text(raw, start + at).decode(encoding)
                rows.append(Row(key.decode(encoding), left, right, cost, features))
            except UnicodeError:
                invalid += 1
    if invalid:
        warn(f"{path}: skipped {invalid} word(s) with invalid bytes")
    return [row for row in rows if row.surface]


def _trie_items(units: NDArray[np.int32]) -> Iterator[tuple[bytes, int]]:
    """The keys of a Darts double array. A child lies at its parent's base plus its byte plus one,
    and has that base as its check; at the base itself lies the value, negated.
    """
    bases, checks = units.T.astype(np.int64)
    steps = np.arange(len(units)) - checks
    used = np.flatnonzero((checks > 0) & (steps >= 0) & (steps <= 256))
    used = used[np.argsort(checks[used], kind="stable")]
    sorted_checks = checks[used]
    keys, level, visited = np.zeros((1, 0), np.uint8), bases[:1], 0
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

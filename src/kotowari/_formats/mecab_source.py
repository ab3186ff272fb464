"""Reads a MeCab dictionary from its source: CSV files, matrix.def, char.def and unk.def."""

import os
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kotowari._errors import FileError
from kotowari._formats.mecab import dictionary_files, skipping_invalid
from kotowari._formats.mecab_dictionary import DictionaryRow, MecabDictionary
from kotowari._formats.mecab_files import CODE_POINTS, MAX_CLASSES
from kotowari._text.decoding import encoding_of, read_batches, read_lines

_ROW = re.compile(
    r'("(?:[^"]|"")*"|[^,"][^,]*), *(-?\d{1,9}), *(-?\d{1,9}), *(-?\d{1,9}),[ \t]*(.*)'
)
_RANGE = re.compile(r"0x([0-9a-f]{1,6})(?:\.\.0x([0-9a-f]{1,6}))?", re.IGNORECASE)
_POS_RULE = re.compile(r"\s*(\S+)\s+(\d{1,4})\s*")
_MAX_MATRIX_CELLS = 1 << 30  # UniDic 3 has up to 400 million


class PosRule(NamedTuple):
    columns: list[list[str] | None]  # what each of the first features may be; None for anything
    pos_id: int


def read_source(folder: Path, encoding: str | None, warn: Callable[[str], None]) -> MecabDictionary:
    # Of two rows that cost the same, MeCab takes the one whose file the disk lists first.
    listed = os.listdir(folder)
    files = sorted(map(Path, dictionary_files(folder)), key=lambda file: listed.index(file.name))
    # A short file may not show its encoding, and all have the same.
    encoding = encoding or encoding_of(max(files, key=lambda file: file.stat().st_size))
    matrix = _read_matrix(folder / "matrix.def")
    classes, characters = _read_classes(folder / "char.def", encoding)
    unknown = list(_read_rows(folder / "unk.def", matrix, encoding, warn))
    words = [row for file in files for row in _read_rows(file, matrix, encoding, warn)]
    return MecabDictionary(words, unknown, matrix, classes, characters)


def read_pos_rules(folder: Path) -> list[PosRule]:
    """Of pos-id.def, without which every word has the id 1."""
    if not (path := folder / "pos-id.def").exists():
        return [PosRule([], 1)]
    rules = []
    for number, line in enumerate(read_lines(path), 1):
        if match := _POS_RULE.fullmatch(line):
            cells = match[1].split(",")
            columns = [None if cell == "*" else cell.strip("()").split("|") for cell in cells]
            rules.append(PosRule(columns, int(match[2])))
        elif line.strip():
            raise FileError(str(path), "expected a pattern of features and an id", number)
    return rules


def _read_rows(
    path: Path, matrix: NDArray[np.int16], encoding: str | None, warn: Callable[[str], None]
) -> Iterator[DictionaryRow]:
    for number, line in enumerate(skipping_invalid(path, encoding, warn), 1):
        if not (match := _ROW.fullmatch(line)):
            if not line.strip() or line.startswith(","):  # MeCab too drops an empty word
                continue
            raise FileError(str(path), "expected a word, two ids, a cost and features", number)
        surface, *numbers, features = match.groups()
        left, right, cost = map(int, numbers)
        if not (0 <= left < matrix.shape[0] and 0 <= right < matrix.shape[1]):
            cause = "an id is outside matrix.def; if ids are left to rewrite.def, compile it first"
            raise FileError(str(path), cause, number)
        if surface.startswith('"'):
            surface = surface[1:-1].replace('""', '"')
        if surface:
            wrapped = (cost + 0x8000) % 0x10000 - 0x8000  # MeCab keeps 16 bits
            yield DictionaryRow(surface, left, right, wrapped, features)


def _read_matrix(path: Path) -> NDArray[np.int16]:
    matrix = np.zeros((0, 0), np.int16)
    number = 0
    for batch in read_batches(path, "latin-1"):
        if not matrix.size and batch:
            sizes = [
                int(n) for n in batch[0].split() if n.isascii() and n.isdecimal() and len(n) < 6
            ]
            if (
                len(sizes) != 2
                or not 0 < sizes[0] * sizes[1] <= _MAX_MATRIX_CELLS
                or max(sizes) > 0xFFFF
            ):
                raise FileError(str(path), "expected the matrix's two sizes", 1)
            matrix = np.zeros(sizes[::-1], np.int16)
            batch[0] = ""
        if not _fill(matrix, batch):
            bad = next((at for at, line in enumerate(batch) if not _fill(matrix, [line])), 0)
            raise FileError(
                str(path), "expected two ids of the matrix and a cost", number + bad + 1
            )
        number += len(batch)
    if not matrix.size:
        raise FileError(str(path), "is empty")
    return matrix


def _fill(matrix: NDArray[np.int16], lines: list[str]) -> bool:
    try:
        cells = np.array(" ".join(lines).split(), np.int64).reshape(-1, 3)
        if len(cells) != sum(map(bool, map(str.strip, lines))) or cells[:, :2].min(initial=0) < 0:
            return False
        right_ids, left_ids, costs = cells.T
        matrix[left_ids, right_ids] = costs.astype(np.int16)
    except (ValueError, IndexError, OverflowError):
        return False
    return True


def _read_classes(path: Path, encoding: str | None) -> tuple[list[str], NDArray[np.uint32]]:
    classes: dict[str, int] = {}
    ranges = []
    # Only the comments may be anything but ASCII.
    for number, line in enumerate(read_lines(path, encoding or "latin-1", lambda _: None), 1):
        if not (cells := line.partition("#")[0].split()):
            continue
        if match := _RANGE.fullmatch(cells[0]):
            first, last = match.groups()
            ranges.append((number, int(first, 16), int(last or first, 16), cells[1:]))
        elif (
            re.fullmatch("[01] [01] ([0-9]|1[0-5])", " ".join(cells[1:4]))
            and len(classes) < MAX_CLASSES
        ):
            invoke, group, length = map(int, cells[1:4])
            classes.setdefault(
                cells[0], len(classes) << 18 | length << 26 | group << 30 | invoke << 31
            )
        else:
            raise FileError(
                str(path), "expected a class with three numbers, or code points", number
            )
    if "DEFAULT" not in classes or "SPACE" not in classes:
        raise FileError(str(path), "it must define the classes DEFAULT and SPACE")
    bits = {name: 1 << at for at, name in enumerate(classes)}
    characters = np.full(CODE_POINTS, classes["DEFAULT"] | bits["DEFAULT"], np.uint32)
    for number, low, high, names in ranges:
        if not names or not set(names) <= classes.keys():
            raise FileError(str(path), "expected classes that this file defines", number)
        characters[low : high + 1] = classes[names[0]] | sum(bits[name] for name in set(names))
    return list(classes), characters

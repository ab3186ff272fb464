"""Compiles a dictionary's source, as mecab-dict-index does, into the contents of its four files."""

import struct
from collections import defaultdict
from collections.abc import Callable
from functools import cache
from pathlib import Path

import numpy as np

from kotowari._errors import FileError
from kotowari._formats.mecab import split_features
from kotowari._formats.mecab_dictionary import DictionaryRow, MecabDictionary
from kotowari._formats.mecab_files import HEADER, MAGIC, NAME_BYTES, SYSTEM, UNKNOWN, VERSION
from kotowari._formats.mecab_source import PosRule, read_pos_rules
from kotowari._methods.mecab.darts import build_darts
from kotowari._store.arrays import Buffers

_TOKEN = struct.Struct("<3Hh2I")
_MAX_TOKENS = 1 << 23
_MAX_HOMOGRAPHS = 255
_NO_POS_ID = 0xFFFF


def compile_dictionary(dictionary: MecabDictionary, folder: Path) -> Buffers:
    """By file name. The words are in UTF-8."""
    if len(dictionary.words) >= _MAX_TOKENS:
        raise FileError(str(folder), f"it has {_MAX_TOKENS:,} words or more")
    pos_id = _pos_ids(read_pos_rules(folder))
    sizes = dictionary.matrix.shape[::-1]
    names = (name.encode("ascii", "replace") for name in dictionary.classes)
    return {
        "sys.dic": _word_file(dictionary.words, SYSTEM, sizes, pos_id),
        "unk.dic": _word_file(dictionary.unknown, UNKNOWN, sizes, pos_id),
        "matrix.bin": np.concatenate(
            [np.array(sizes, np.uint16).view(np.int16), dictionary.matrix.ravel()]
        ),
        "char.bin": struct.pack("<I", len(dictionary.classes))
        + b"".join(struct.pack(f"{NAME_BYTES}s", name) for name in names)
        + dictionary.characters[:-1].tobytes(),
    }


def _pos_ids(rules: list[PosRule]) -> Callable[[str], int]:
    width = max((len(rule.columns) for rule in rules), default=0)

    @cache
    def first_match(*cells: str) -> int:
        for columns, pos_id in rules:
            if len(columns) <= len(cells) and all(
                allowed is None or cell in allowed
                for allowed, cell in zip(columns, cells, strict=False)
            ):
                return pos_id
        return _NO_POS_ID

    return lambda features: first_match(*split_features(features)[:width])


def _word_file(
    rows: list[DictionaryRow], kind: int, sizes: tuple[int, ...], pos_id: Callable[[str], int]
) -> bytes:
    by_key: dict[bytes, list[DictionaryRow]] = defaultdict(list)
    for row in rows:
        by_key[row.surface.encode()].append(row)
    keys, values = sorted(by_key), []
    tokens, features = bytearray(), bytearray()
    for key in keys:
        homographs = by_key[key][:_MAX_HOMOGRAPHS]
        values.append(len(tokens) // _TOKEN.size << 8 | len(homographs))
        for _, left_id, right_id, cost, line in homographs:
            tokens += _TOKEN.pack(left_id, right_id, pos_id(line), cost, len(features), 0)
            features += line.encode() + b"\0"
    parts = build_darts(keys, values), tokens, features
    lengths = [*map(len, parts)]
    magic = MAGIC ^ (HEADER.size + sum(lengths))
    count = len(tokens) // _TOKEN.size
    return b"".join(
        [HEADER.pack(magic, VERSION, kind, count, *sizes, *lengths, 0, b"utf8"), *parts]
    )

"""The files of a compiled MeCab dictionary, mapped and cut into their parts.

What the parts hold is not checked, so opening them touches none of their pages.
"""

import codecs
import mmap
import os
import struct
from collections.abc import Callable
from typing import NamedTuple

from kotowari._errors import FileError

MAGIC = 0xEF718F77  # with the file's size mixed in
VERSION = 102
HEADER = struct.Struct("<10I32s")
SYSTEM, USER, UNKNOWN = range(3)  # kinds of word file
UNIT_BYTES = 8
TOKEN_BYTES = 16
NAME_BYTES = 32
CODE_POINTS = 0x10000  # MeCab gives every later one the class of U+0000
MAX_CLASSES = 18
LONGEST_GROUP = 24  # only MeCab's -M changes it: max-grouping-size in a dicrc has no effect


class WordFile(NamedTuple):
    """sys.dic, unk.dic or a user dictionary."""

    name: str
    version: int
    kind: int
    size: int
    rights: int  # the number of right ids, which MeCab calls the left size
    lefts: int
    charset: str
    encoding: str  # Python's name for the charset
    trie: memoryview  # a Darts double array; a value is 256 times a first token, plus a count
    tokens: memoryview
    features: memoryview


class Matrix(NamedTuple):
    rights: int
    lefts: int
    costs: memoryview  # by the left id of a word, then the right id of the one before


class Characters(NamedTuple):
    classes: list[str]
    definitions: memoryview  # by code point, packed as MecabDictionary describes


class CompiledDictionary(NamedTuple):
    words: WordFile
    unknown: WordFile
    matrix: Matrix
    characters: Characters


def open_compiled(folder: str) -> CompiledDictionary:
    return compiled_from(folder, lambda name: mapped(os.path.join(folder, name)))


def compiled_from(folder: str, contents: Callable[[str], memoryview]) -> CompiledDictionary:
    """`contents` gives a file's bytes by its name."""

    def opened(name: str) -> tuple[str, memoryview]:
        return os.path.join(folder, name), contents(name)

    matrix, characters = _matrix_of(*opened("matrix.bin")), _characters_of(*opened("char.bin"))
    words, unknown = (word_file_of(*opened(name)) for name in ("sys.dic", "unk.dic"))
    return CompiledDictionary(words, unknown, matrix, characters)


def open_user_file(path: str, system: WordFile) -> WordFile:
    raw = mapped(path)
    if int.from_bytes(raw[:4], "little") ^ MAGIC != len(raw):
        raise FileError(path, "is not a whole compiled dictionary; mecab-dict-index -u makes one")
    file = word_file_of(path, raw)
    if file.kind != USER:
        raise FileError(path, "is not a user dictionary")
    if (file.rights, file.lefts, file.encoding) != (system.rights, system.lefts, system.encoding):
        raise FileError(path, f"was compiled for another dictionary or encoding than {system.name}")
    return file


def mapped(path: str) -> memoryview:
    try:
        with open(path, "rb") as stream:
            if not os.fstat(stream.fileno()).st_size:
                return memoryview(b"")
            return memoryview(mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ))
    except OSError as error:
        raise FileError(path, error) from None


def damage(name: str) -> FileError:
    return FileError(name, "is damaged, or is not part of a compiled MeCab dictionary")


def require(name: str, condition: bool) -> None:
    if not condition:
        raise damage(name)


def word_file_of(name: str, raw: memoryview) -> WordFile:
    require(name, len(raw) >= HEADER.size)
    magic, version, kind, size, rights, lefts, *lengths, _, padded = HEADER.unpack_from(raw)
    trie_bytes, token_bytes, feature_bytes = lengths
    tokens_at = HEADER.size + trie_bytes
    features_at = tokens_at + token_bytes
    require(name, magic ^ MAGIC == len(raw) == features_at + feature_bytes)
    require(name, trie_bytes > 0 and not trie_bytes % UNIT_BYTES and not token_bytes % TOKEN_BYTES)
    charset = _name(padded)
    try:
        encoding = codecs.lookup({"euc": "euc-jp"}.get(charset.lower(), charset)).name
        "".encode(encoding)
    except (LookupError, ValueError):
        raise FileError(name, f"its encoding {charset!r} is not known") from None
    parts = raw[HEADER.size : tokens_at], raw[tokens_at:features_at], raw[features_at:]
    return WordFile(name, version, kind, size, rights, lefts, charset, encoding, *parts)


def _matrix_of(name: str, raw: memoryview) -> Matrix:
    rights, lefts = struct.unpack("<HH", bytes(raw[:4]).ljust(4, b"\0"))
    require(name, 0 < 2 * rights * lefts == len(raw) - 4)
    return Matrix(rights, lefts, raw[4:].cast("h"))


def _characters_of(name: str, raw: memoryview) -> Characters:
    count = int.from_bytes(raw[:4], "little")
    start = 4 + NAME_BYTES * count
    require(name, 0 < count <= MAX_CLASSES and len(raw) == start + 4 * (CODE_POINTS - 1))
    classes = [_name(bytes(raw[at : at + NAME_BYTES])) for at in range(4, start, NAME_BYTES)]
    # The file stops short of U+FFFF.
    return Characters(classes, memoryview(b"".join([raw[start:], raw[start:][:4]])).cast("I"))


def _name(padded: bytes) -> str:
    return padded.partition(b"\0")[0].decode("latin-1")

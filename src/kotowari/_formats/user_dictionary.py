"""Users' dictionaries: finds which dialect a file is in, and writes our own."""

import csv
import io
import os
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import islice

from kotowari._errors import FileError
from kotowari._formats.dialects import input_methods, kuromoji, mecab, skk, sudachi, table
from kotowari._formats.dialects.source import (
    TITLE_ROWS,
    Notes,
    Source,
    Words,
    is_kana,
    split_line,
    trimmed,
)
from kotowari._formats.word_classes import class_of
from kotowari._text.decoding import NamedBytes, StrPath, display_name, read_lines

_VOTERS = 2000  # lines, spread evenly over the file
_DELIMITERS = "\t,;"
_DELIMITER = re.compile(f"[{_DELIMITERS}]")
_START_BYTES = 16


class FallbackEncoded(os.PathLike[str]):
    """A path, with the encoding to use only if its bytes do not tell."""

    def __init__(self, path: str, encoding: str | None) -> None:
        self._path, self.encoding = path, encoding

    def __fspath__(self) -> str:
        return self._path


def write_csv(rows: Iterable[Sequence[object]]) -> str:
    """For a spreadsheet: with a byte-order mark, and no cell that it would run as a formula."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [f"'{c}" if isinstance(c, str) and table.STARTS_FORMULA.match(c) else c for c in row]
        for row in rows
    )
    return "\ufeff" + text.getvalue()


def read_user_dictionary(
    path: StrPath, encoding: str | None = None, notes: Notes | None = None
) -> Words:
    """Each word with the number of its line. What is skipped or guessed is added to `notes`."""
    notes = notes or Notes(display_name(path))
    start = _start_of(path)
    if mecab.is_compiled(start):
        return mecab.read_compiled(path, notes)
    if sudachi.is_compiled(start):
        raise FileError(notes.name, "is a compiled Sudachi dictionary; give the CSV it came from")
    lines = _lines_of(path, encoding)
    if input_methods.is_property_list(lines):
        return input_methods.read_property_list(lines, notes)
    entries = _spread([line for line in lines if line.strip() and line[0] != ";"])
    has_skk_title = bool(lines) and lines[0].startswith(";; ")
    if 2 * sum(map(skk.fits, entries)) > len(entries) or (has_skk_title and not entries):
        return skk.read(lines, notes)
    for number, line in enumerate(lines, 1):
        if line.endswith("/") and "\t" not in line and is_kana(line[0]) and skk.fits(line):
            notes.add(number, "took SKK's lines as plain words", line)
    return _read_rows(lines, notes)


def _start_of(path: StrPath) -> bytes:
    """Nothing for a pipe, which can be read only once."""
    if isinstance(path, NamedBytes):
        return path.content[:_START_BYTES]
    if os.path.isfile(path):
        with suppress(OSError), open(path, "rb") as file:  # reading its lines will say why
            return file.read(_START_BYTES)
    return b""


def _lines_of(path: StrPath, encoding: str | None) -> list[str]:
    try:
        return list(read_lines(path, encoding))
    except FileError as error:
        if isinstance(path, FallbackEncoded) and path.encoding and "--encoding" in str(error):
            return list(read_lines(path, path.encoding))
        raise


def _spread(lines: list[str]) -> list[str]:
    return lines[:: len(lines) // _VOTERS + 1]


def _delimiter(voters: list[str]) -> str:
    """The one in most lines. A tab wins a tie: it is never part of a word or a comment."""

    def votes(mark: str) -> tuple[int, bool, int]:
        counts = [line.strip().count(mark) for line in voters]
        return sum(map(bool, counts)), mark == "\t", sum(counts)

    return max(_DELIMITERS, key=votes)


def _read_rows(lines: list[str], notes: Notes) -> Words:
    filled = [line for line in lines if line.strip(" \t,;") and not line.startswith(("# ", "#\t"))]
    delimited = [*filter(_DELIMITER.search, filled)]
    voters = _spread([line for line in delimited if line[0] not in "#!"] or delimited)
    source = Source(lines, _delimiter(voters) if voters else ",", notes)
    has_tabs = source.delimiter == "\t"
    # A spreadsheet may have quoted every cell. No input method quotes a reading.
    is_unquoted = has_tabs and not all(line.startswith('"') for line in voters)
    rows = [
        trimmed(line.split("\t") if is_unquoted else split_line(line, source.delimiter))
        for line in voters
    ]

    def most(fits: Callable[[list[str]], bool]) -> bool:
        verdicts = [*map(fits, rows)]
        titles = min(verdicts.index(True), TITLE_ROWS) if any(verdicts) else 0
        return any(verdicts) and 2 * sum(verdicts) >= len(rows) - titles

    top = islice((line for line in filled if not source.is_comment(line)), TITLE_ROWS + 1)
    for at, line in enumerate(top):
        for mark in (source.delimiter, *_DELIMITERS):
            header = trimmed(split_line(line, mark))
            if sudachi.is_header(header):
                return sudachi.read(source._replace(delimiter=mark))
            is_mecabs = "".join(header[3:4]).lower() in ("cost", "コスト") and most(mecab.fits)
            is_first = at == 0 and line.isascii()  # or else one word is no heading
            if table.is_header(header) and (len(header) > 1 or is_first) and not is_mecabs:
                return table.read_headed(source._replace(delimiter=mark), len(header))

    read_export = input_methods.read_tabbed if is_unquoted else input_methods.read_quoted
    if filled and filled[0].startswith(input_methods.SIGNATURES):
        return read_export(source)
    if 2 * len(delimited) < len(filled) and not any(map(_has_tag_or_reading, delimited)):
        return table.read_list(source)  # a comma in a list of words is part of a word
    dialects: tuple[tuple[Callable[[list[str]], bool], Callable[[Source], Words]], ...] = (
        (sudachi.fits, sudachi.read),
        (mecab.fits, mecab.read),
        (kuromoji.fits, kuromoji.read),
        (lambda row: input_methods.fits(row, has_tabs), read_export),
        (input_methods.has_word_last, input_methods.read_word_last),
    )
    for fits, read in dialects:
        # Among bare words, a few rows are our own: no other dialect mixes the two.
        if most(fits) and len(filled) - len(delimited) <= max(len(delimited), TITLE_ROWS):
            return read(source)
    return table.read_short(source)


def _has_tag_or_reading(line: str) -> bool:
    cells = map(str.strip, _DELIMITER.split(line, 5)[1:])
    return any(class_of(cell) or is_kana(cell) for cell in cells)

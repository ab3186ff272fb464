"""Lists of sentences with readings: each row has a sentence, and then each accepted reading."""

import csv
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from kotowari._errors import FileError
from kotowari._text.furigana import KANA, KANJI

DESCRIPTION = "a list with a sentence in column 1 and only its readings in kana after it"

_DELIMITERS = "\t,;"  # a spreadsheet may save any of them
_TITLE_LINES = 3  # at the top, which may be a title, a gap and headings
_HEADINGS = ("よみ", "よみがな", "ふりがな", "かな", "ヨミ", "ヨミガナ", "フリガナ", "カナ")
_QUOTED = re.compile('"((?:[^"]|"")*)"')


class ReadingRow(NamedTuple):
    text: str
    readings: list[str]


def delimiter_of(sample: Sequence[str]) -> str | None:
    """What divides the columns, if these lines are the start of such a list."""
    counts = {each: sum(_is_row(_cells(line, each)) for line in sample) for each in _DELIMITERS}
    best = max(counts, key=counts.__getitem__)
    others = sum(bool(line.strip()) for line in sample) - counts[best]
    return best if counts[best] > max(others - _TITLE_LINES, 0) else None


def read_reading_list(lines: Iterable[str], delimiter: str, name: str) -> list[ReadingRow]:
    rows: list[ReadingRow] = []
    for number, line in enumerate(lines, 1):
        cells = _cells(line, delimiter)
        if not any(cells) or (line.startswith("#") and not _is_row(cells)):
            continue
        is_heading = not _is_row(cells) or cells[1] in _HEADINGS
        if is_heading and not rows and number <= _TITLE_LINES and not cells[0].endswith("。"):
            continue
        readings = [cell for cell in cells[1:] if any(map(str.isalnum, cell))]
        if not cells[0] or not readings:
            between = "a tab" if delimiter == "\t" else repr(delimiter)
            raise FileError(name, f"expected a sentence, {between} and its reading", number)
        rows.append(ReadingRow(cells[0], readings))
    if not rows:
        raise FileError(name, "has no sentences")
    return rows


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter != "\t":
        try:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            cells = [line]
        return [cell.strip() for cell in cells]
    # Between tabs a quotation mark is text, unless it is one of a pair around the whole cell.
    return [
        quoted[1].replace('""', '"') if (quoted := _QUOTED.fullmatch(cell)) else cell
        for cell in map(str.strip, line.split("\t"))
    ]


def _is_row(cells: list[str]) -> bool:
    readings = [cell for cell in cells[1:] if cell]
    return bool(readings) and all(map(_is_reading, readings))


def _is_reading(cell: str) -> bool:
    is_tagged = "/" in cell or " * " in cell
    return bool(KANA.search(cell)) and not KANJI.search(cell) and not is_tagged

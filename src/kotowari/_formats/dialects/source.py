"""What the dialects share: a file's lines, the words they give, and what to tell the user."""

import csv
import warnings
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from kotowari._errors import FileError, KotowariWarning
from kotowari._text.kana import is_hiragana, standard_form, to_hiragana

TITLE_ROWS = 3  # at the top, which may be a title, a gap and headings


class UserWord(NamedTuple):
    word: str
    tag: str = ""  # as the file names it
    reading: str = ""
    lemma: str = ""
    base: str = ""  # the dictionary form of `word`, where the file gives it beside a lemma
    features: str = ""  # of a MeCab row, as written
    pieces: str = ""  # the tokens that it is cut into, with spaces between
    piece_readings: str = ""
    is_guess: bool = False  # whether the reader had to make up its ending


GIVEN_FIELDS = UserWord._fields[:4]  # those that a heading or a tuple can give
Row = tuple[int, list[str]]  # with the number of its line
Words = Iterator[tuple[int, UserWord]]


class Notes:
    """What was skipped or guessed in one file. It all goes into one warning."""

    def __init__(self, name: str, unit: str = "line") -> None:
        self.name = name
        self.unit = unit  # what its rows are counted in
        self._counts: dict[str, int] = {}
        self._firsts: dict[str, tuple[int, str]] = {}

    def add(self, number: int, what: str, example: str) -> None:
        self._counts[what] = self._counts.get(what, 0) + 1
        self._firsts.setdefault(what, (number, example))

    def warn(self) -> None:
        parts = [
            f"{what} ({self._counts[what]:,}, first at {self.unit} {number}: {example[:40]!r})"
            for what, (number, example) in sorted(self._firsts.items(), key=lambda each: each[1])
        ]
        if parts:
            # The level is that of the caller of `with_words`.
            warnings.warn(f"{self.name}: {'; '.join(parts)}", KotowariWarning, stacklevel=4)

    def error(self, number: int, cause: str) -> FileError:
        return FileError(self.name, cause, number)


class Source(NamedTuple):
    """A file of rows."""

    lines: list[str]
    delimiter: str
    notes: Notes

    def is_comment(self, line: str) -> bool:
        """A word may begin with # too, so a comment has a space next, or is no row of a TSV."""
        return line.startswith(("# ", "#\t")) or (
            self.delimiter == "\t" and line.startswith(("#", "!")) and "\t" not in line.rstrip()
        )

    def quoted_rows(self) -> Iterator[Row]:
        """As a spreadsheet quotes: a cell in quotes may hold anything, even a line break."""
        lines = ("\n" if self.is_comment(line) else f"{line}\n" for line in self.lines)
        reader = csv.reader(lines, delimiter=self.delimiter, strict=True)
        try:
            for row in reader:
                if cells := trimmed(row):
                    yield reader.line_num, cells
        except csv.Error as error:
            raise self.notes.error(reader.line_num, f"bad quoting ({error})") from None

    def below_titles(self, rows: Iterable[Row], fits: Callable[[list[str]], bool]) -> Iterator[Row]:
        """Without the few rows above the first that fits."""
        rows = iter(rows)
        titles = []
        for row in rows:
            titles.append(row)
            if fits(row[1]):
                for number, cells in titles[:-1]:
                    self.notes.add(number, "skipped titles", cells[0])
                del titles[:-1]
                break
            if len(titles) > TITLE_ROWS:
                break
        yield from titles
        yield from rows


def split_line(line: str, delimiter: str) -> list[str]:
    """The cells of one line. Only a quote that begins a cell quotes, and never past the line."""
    if '"' in line:
        try:
            return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:  # a cell beyond the module's limit
            pass
    return line.split(delimiter)


def trimmed(row: list[str]) -> list[str]:
    """Without the stray spaces and empty last cells that a spreadsheet leaves."""
    cells = list(map(str.strip, row))
    while cells and not cells[-1]:
        cells.pop()
    return cells


def is_kana(cell: str) -> bool:
    return is_hiragana(to_hiragana(standard_form(cell)))


@lru_cache(maxsize=4096)
def tag_name(*fields: str) -> str:
    return "-".join(field for field in fields if field not in ("", "*"))

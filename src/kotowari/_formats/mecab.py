"""MeCab's output format, and the CSV of its dictionary sources."""

import _csv
import csv
import os
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, islice
from pathlib import Path
from sys import intern
from typing import NamedTuple

from kotowari._errors import FileError
from kotowari._text.decoding import StrPath, read_lines

UNIDIC_COLUMNS = 17  # or more
_LEADING_COLUMNS = 4  # surface, left id, right id, cost
_MAX_INVALID_ROWS = 10
_SAMPLE_LINES = 20
_TITLE_LINES = 3  # at the top, which may be a title, a gap and headings
_COST = re.compile(r"\s*(-?\d{1,3}(?:[,.\s]\d{3}){1,2}|-?\d{1,9})(\.0*)?\s*")  # or 5,000 or 5000.0


@dataclass(slots=True)
class DictionaryWord:
    surface: str
    fields: tuple[str, ...]
    lemma: str | None
    reading: str | None
    cost: int
    source: str  # the name of its file
    notes: str  # free text after the reading


def dictionary_files(path: StrPath) -> list[StrPath]:
    if not os.path.isdir(path):
        return [path]
    files: list[StrPath] = [*sorted(Path(path).glob("*.csv"))]
    if not files:
        raise FileError(os.fspath(path), "the folder has no .csv file")
    return files


def read_rows(lines: Iterator[str]) -> "_csv.Reader":
    """CSV rows, cut at commas, tabs or semicolons: whichever the first lines have most of."""
    sample = list(islice(lines, _SAMPLE_LINES))
    delimiter = max(",\t;", key="".join(sample).count)
    return csv.reader(
        (f"{line}\n" for line in chain(sample, lines)), delimiter=delimiter, strict=True
    )


class FeatureLayout(NamedTuple):
    tag_width: int  # the number of tag columns
    lemma_at: int
    reading_at: int


def feature_layout(features: list[str], tag_width: int) -> FeatureLayout:
    """Known dictionaries differ in their number of features. `tag_width` is for any other."""
    return _layout_of(len(features), tag_width)


@lru_cache(maxsize=256)
def _layout_of(count: int, tag_width: int) -> FeatureLayout:
    if count >= UNIDIC_COLUMNS:  # UniDic, whose versions keep the reading in different places
        reading_at = 20 if count > 26 else 17 if count == 26 else 9
        return FeatureLayout(tag_width=6, lemma_at=7, reading_at=reading_at)
    if count >= 9:  # IPADIC
        return FeatureLayout(tag_width=6, lemma_at=6, reading_at=7)
    if count == 7:  # JUMAN
        return FeatureLayout(tag_width=4, lemma_at=4, reading_at=5)
    return FeatureLayout(tag_width, lemma_at=tag_width, reading_at=tag_width + 1)


def split_features(line: str) -> list[str]:
    return (
        next(csv.reader([line.replace("\r", " ").replace("\n", " ")]))
        if '"' in line
        else line.split(",")
    )


def skipping_invalid(
    path: StrPath, encoding: str | None, warn: Callable[[str], None]
) -> Iterator[str]:
    """A few undecodable lines are left empty, with a warning: published dictionaries have them."""
    invalid: list[FileError] = []

    def skip(error: FileError) -> None:
        invalid.append(error)
        if len(invalid) > _MAX_INVALID_ROWS:
            raise invalid[0]

    valid = 0
    for line in read_lines(path, encoding, skip):
        valid += not line.isascii()
        yield line
    if len(invalid) > valid:
        raise invalid[0]
    if invalid:
        _, _, first_line = invalid[0].args
        warn(f"{os.fspath(path)}:{first_line}: skipped {len(invalid)} row(s) with invalid bytes")


def read_dictionary(
    path: StrPath, tag_width: int, encoding: str | None, warn: Callable[[str], None]
) -> Iterator[DictionaryWord]:
    """Rows of surface, two ids, cost, the tag's columns, and then perhaps lemma and reading."""
    name = os.fspath(path)
    source = Path(path).name.partition(".csv")[0]
    shared_fields: dict[tuple[str, ...], tuple[str, ...]] = {}
    rows = read_rows(skipping_invalid(path, encoding, warn))
    try:
        for row in rows:
            cost = _COST.fullmatch(row[3]) if len(row) > _LEADING_COLUMNS else None
            has_number = cost or any(map(_COST.fullmatch, row[1:4]))
            is_title = not shared_fields and not has_number and rows.line_num <= _TITLE_LINES
            if is_title or not "".join(row).strip():
                continue
            if not row[0]:
                raise csv.Error("the surface in column 1 is empty")
            features = [cell.strip(" ") for cell in row[_LEADING_COLUMNS:]]
            width, lemma_at, reading_at = feature_layout(features, tag_width)
            if len(features) < width or not all(features[:width]):
                raise csv.Error(f"expected surface, two ids, cost and {width} tag column(s)")
            if not cost:
                raise csv.Error(f"the cost in column 4 must be a number, not {row[3][:20]!r}")
            fields = tuple(features[:width])
            features += ["*"] * (reading_at + 2 - len(features))
            lemma = features[lemma_at]
            reading, notes = features[reading_at : reading_at + 2]
            yield DictionaryWord(
                surface=row[0].strip(" ") or row[0],
                fields=shared_fields.setdefault(fields, fields),
                lemma=None if lemma in ("", "*") else intern(lemma),
                reading=None if reading in ("", "*") else reading,
                cost=int(re.sub(r"[,.\s]", "", cost[1])),
                source=source,
                notes=intern(notes) if width == 4 else "",
            )
    except csv.Error as error:
        raise FileError(name, str(error), rows.line_num) from None
    if not shared_fields:
        raise FileError(name, "has no words")

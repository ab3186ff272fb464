"""MeCab's user dictionaries, NEologd among them: CSV, or compiled. Ids and costs are ignored."""

import os
import re
from collections.abc import Iterator

from kotowari._formats.dialects.source import (
    Notes,
    Row,
    Source,
    UserWord,
    Words,
    is_kana,
    split_line,
    tag_name,
    trimmed,
)
from kotowari._formats.mecab import UNIDIC_COLUMNS, FeatureLayout, feature_layout
from kotowari._formats.mecab_files import VERSION, mapped, word_file_of
from kotowari._formats.word_classes import class_of
from kotowari._text.decoding import NamedBytes, StrPath
from kotowari._text.kana import is_hiragana

_NUMBERS = re.compile(r"(?:(?:-?\d+(?:\.0*)?|\*)?,){3}")
_FOUR_CELLS = re.compile(r'(?: *"(?:[^"]|"")*"[^,]*,|[^,]*,){4}')
_VERSION = VERSION.to_bytes(4, "little")
_JUMAN, _IPADIC = (feature_layout([""] * count, 4) for count in (7, 9))


def has_ids(row: list[str]) -> bool:
    return (row[1] + row[2] + row[3]).isdecimal() or bool(
        _NUMBERS.fullmatch(f"{row[1]},{row[2]},{row[3]},")
    )


def fits(row: list[str]) -> bool:
    """Whatever a spreadsheet has made of the ids will do."""
    if len(row) < 5 or not row[4]:
        return False
    return has_ids(row) or (bool(class_of(row[4])) and not any(map(class_of, row[1:4])))


def rows_of(source: Source) -> Iterator[Row]:
    """MeCab has no comments, so what looks like one may be a row."""
    for number, line in enumerate(source.lines, 1):
        row = trimmed(split_line(line, source.delimiter))
        if row and (line[0] not in "#!" or fits(row) or not source.is_comment(line)):
            yield number, row


def _layout(surface: str, features: list[str]) -> FeatureLayout:
    """Users add columns and leave some out, so their number alone does not tell."""
    count = len(features)
    if count < 6:
        return feature_layout(features, min(count, 4))
    if features[4] == surface != "*" or is_hiragana(features[5]):
        return _JUMAN
    if count >= UNIDIC_COLUMNS and (is_kana(features[6]) or not is_kana(features[7])):
        return feature_layout(features, 4)
    has_six = count > 8 or features[4] in ("", "*") or features[5].endswith(("形", "接続"))
    return _IPADIC if has_six and not (count < 8 and is_kana(features[5])) else _JUMAN


def _word(surface: str, features: list[str], written: str) -> UserWord:
    width, lemma_at, reading_at = _layout(surface, features)
    features += ("", "")
    lemma, reading = features[lemma_at].strip("*"), features[reading_at].strip("*")
    lemma = surface if lemma == surface else lemma  # one string, to save memory
    return UserWord(surface, tag_name(*features[:width]), reading, lemma, "", written)


def _written(source: Source, number: int, row: list[str]) -> str:
    """MeCab prints all that follows the fourth comma."""
    line = source.lines[number - 1]
    if source.delimiter == "," and '"' not in line:
        return line.split(",", 4)[4]
    if source.delimiter == "," and (start := _FOUR_CELLS.match(line)):
        return line[start.end() :]
    return ",".join(
        '"' + cell.replace('"', '""') + '"' if "," in cell or '"' in cell else cell
        for cell in row[4:]
    )


def read(source: Source) -> Words:
    for number, row in source.below_titles(rows_of(source), fits):
        if not fits(row):
            cause = "expected a word, two ids, a cost and a part of speech, as in the other rows"
            raise source.notes.error(number, cause)
        if row[0]:
            yield number, _word(row[0], row[4:], _written(source, number, row))
        elif source.lines[number - 1].lstrip('"').startswith(source.delimiter):
            raise source.notes.error(number, "the word is empty")
        else:
            source.notes.add(number, "skipped words of white space", source.lines[number - 1])


def is_compiled(start: bytes) -> bool:
    return start[4:8] == _VERSION and start[9:12] == bytes(3)


def read_compiled(path: StrPath, notes: Notes) -> Words:
    from kotowari._formats.mecab_compiled import read_words  # which needs NumPy

    notes.unit = "word"
    raw = memoryview(path.content) if isinstance(path, NamedBytes) else mapped(os.fspath(path))
    rows, invalid = read_words(word_file_of(notes.name, raw))
    for number, surface in invalid:
        notes.add(number, "skipped words with invalid bytes", surface)
    for number, row in enumerate(rows, 1):
        if surface := row.surface.strip():
            yield number, _word(surface, trimmed(split_line(row.features, ",")), row.features)
        else:
            notes.add(number, "skipped words of white space", row.surface)

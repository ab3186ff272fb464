"""Sudachi's CSV: the old one with fixed columns, and the one with a row of headings."""

import re
from collections.abc import Iterator
from operator import itemgetter
from typing import NamedTuple
from unicodedata import normalize

from kotowari._formats.dialects.mecab import has_ids, rows_of
from kotowari._formats.dialects.source import Notes, Source, UserWord, Words, tag_name
from kotowari._formats.word_classes import class_of

_OLD_COLUMNS = (
    *("indexform", "leftid", "rightid", "cost", "headword"),
    *(f"pos{n}" for n in range(1, 7)),
    *("readingform", "normalizedform", "dictionaryform"),
)
_ESCAPE = re.compile(r"\\u(?:\{([0-9a-fA-F]{1,6})\}|([0-9a-fA-F]{4}))")
_ROW_NUMBER = re.compile(r"U?(\d{1,9})(?:\.0*)?")
_MECAB_POS = re.compile(
    "(名|動|形容|形状|副|助|助動|連体|接続|感動|代名|接頭)詞|接[頭尾]辞|(補助)?記号"
)
_COMPILED = (
    b"SudachiBinaryDic",
    *(n.to_bytes(8, "little") for n in (0x9FDEB5A90168D868, 0xCA9811756FF64FB0)),
)


class _Row(NamedTuple):
    number: int  # of its line
    key: str
    is_word: bool  # or only a part that other rows refer to
    headword: str
    tag: str
    reading: str
    normalized: str
    dictionary_form: str


def is_compiled(start: bytes) -> bool:
    return start.startswith(_COMPILED)


def _headings(row: list[str]) -> list[str]:
    return [cell.replace("_", "").lower() for cell in row]


def is_header(row: list[str]) -> bool:
    return {"indexform", "leftid"} <= {*_headings(row)}


def fits(row: list[str]) -> bool:
    """Where MeCab has a part of speech, Sudachi has a headword, which may look like one."""
    if not 13 <= len(row) <= 20 or (row[4] != row[0] and _MECAB_POS.fullmatch(row[4])):
        return False
    if len(row) < 15:
        return row[4].lower() == row[0].lower() and bool(_MECAB_POS.fullmatch(row[5]))
    return (
        (row[13] in ("", "*", "-1") or bool(_ROW_NUMBER.fullmatch(row[13])) or "," in row[13])
        and row[14].upper() in ("", "*", "A", "B", "C", "BC")
        and (has_ids(row) or bool(class_of(row[5])))
    )


def _unescaped(cell: str) -> str:
    if "\\u" not in cell:
        return cell
    text = _ESCAPE.sub(lambda found: chr(min(int(found[1] or found[2], 16), 0x10FFFF)), cell)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")  # joins pairs


def _rows(source: Source) -> Iterator[_Row]:
    pick = itemgetter(*range(len(_OLD_COLUMNS)))
    width, blanks = 12, [""] * 2
    for number, row in source.below_titles(rows_of(source), lambda r: fits(r) or is_header(r)):
        if len(row) > 1 and not row[1].isdecimal() and is_header(row):
            names = _headings(row)
            pick = itemgetter(*[names.index(c) if c in names else -1 for c in _OLD_COLUMNS])
            width, blanks = 2, [""] * len(row)
            if "pos1" not in names:
                source.notes.add(number, "guessed all tags, as these headings give ids", "POS_ID")
            continue
        if len(row) < width:
            raise source.notes.error(number, "expected Sudachi's columns, as in the other rows")
        key, left, _, _, headword, *tag, reading, normalized, base = pick(row + blanks)
        if "\\" in source.lines[number - 1]:
            key, headword, reading = map(_unescaped, (key, headword, reading))
        is_word = left not in ("-1", "-1.0")
        yield _Row(number, key, is_word, headword or key, tag_name(*tag), reading, normalized, base)


def _headword_in(reference: str) -> str:
    """A reference to a word is its headword, and perhaps its tag and reading after commas."""
    if reference.count(",") > 1:
        reference = reference.partition(",")[0]
    return "" if reference == "*" else _unescaped(reference)


def _folded(text: str) -> str:
    return normalize("NFKC", text).lower()


def read(source: Source) -> Words:
    headwords: list[str] = []
    for row in _rows(source):
        if not row.is_word:
            source.notes.add(row.number, "skipped rows with ids of -1", row.headword)
            continue
        base = _headword_in(row.dictionary_form)
        if base and (found := _ROW_NUMBER.fullmatch(base)):
            headwords = headwords or [each.headword for each in _rows(_quiet(source))]
            base = "".join(headwords[int(found[1]) : int(found[1]) + 1])
            # Without U it may be the id of a system word. Only する and くる change their start.
            if base[:1] != row.headword[:1] and "変格" not in row.tag:
                source.notes.add(row.number, "ignored dictionary forms that do not fit", row.key)
                base = ""
        lemma = _headword_in(row.normalized)
        if lemma in ("", row.key):
            lemma = base or row.headword
        # Sudachi looks up the key, which is the headword in lower case unless the user errs.
        is_same = row.key == row.headword or _folded(row.key) == _folded(row.headword)
        word = row.headword if is_same else row.key
        yield row.number, UserWord(word, row.tag, row.reading.strip("*"), lemma, base)


def _quiet(source: Source) -> Source:
    """For a second pass, which must not count anything twice."""
    return source._replace(notes=Notes(source.notes.name))

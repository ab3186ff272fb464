"""Our own dialects: a list of words, and a table with or without headings, as `discover` writes."""

import re
from operator import itemgetter

from kotowari._formats.dialects.source import GIVEN_FIELDS, Source, UserWord, Words, is_kana
from kotowari._formats.word_classes import VERBS, class_of
from kotowari._text.kana import to_hiragana

STARTS_FORMULA = re.compile("'*[-=+@\t\r＝＋－＠]")
_HEADINGS = {
    "word": "word surface term 単語 語 表記 表層形 見出し 見出し語 語句",
    "tag": "tag pos 品詞",
    "reading": "reading yomi 読み よみ 読み方 ふりがな フリガナ",
    "lemma": "lemma 原形 基本形",
}
_FIELD_OF = {heading: field for field, all_ in _HEADINGS.items() for heading in all_.split()}


def read_list(source: Source) -> Words:
    for number, line in enumerate(source.lines, 1):
        if (word := line.strip()) and not source.is_comment(line):
            yield number, UserWord(word)


def _places(header: list[str]) -> dict[str | None, int]:
    return {_FIELD_OF.get(cell.lower()): at for at, cell in reversed([*enumerate(header)])}


def is_header(row: list[str]) -> bool:
    fields = _places(row).keys() - {None}
    return "word" in fields and len(fields) >= min(len(row), 2)


def _unguarded(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and STARTS_FORMULA.match(cell) else cell


def read_headed(source: Source, width: int) -> Words:
    """`width` is the number of headings."""
    rows = source.below_titles(source.quoted_rows(), lambda r: len(r) == width and is_header(r))
    _, header = next(rows, (0, []))
    pick = itemgetter(*[_places(header).get(field, -1) for field in GIVEN_FIELDS])
    blanks = [""] * (len(header) + 1)
    for number, row in rows:
        if row == header:  # files get concatenated
            continue
        if len(row) > len(header):
            source.notes.add(number, "ignored cells that have no heading", row[-1])
        cells = pick(row + blanks)
        yield number, UserWord(*(map(_unguarded, cells) if "'" in "".join(cells) else cells))


def read_short(source: Source) -> Words:
    """A word, then its tag and its reading in either order, and perhaps a lemma."""
    for number, row in source.quoted_rows():
        word, tag, reading, lemma = [*row, "", "", ""][:4]
        if not class_of(tag) and is_kana(tag):
            tag, reading = reading, tag
        if lemma and not _is_lemma(lemma, tag, reading):
            lemma = ""
        if len(row) > 3 + bool(lemma):
            source.notes.add(number, "ignored cells that have no heading", row[-1])
        yield number, UserWord(word, tag, reading, lemma)


def _is_lemma(cell: str, tag: str, reading: str) -> bool:
    """A fourth cell is as often a count or a comment."""
    inflects = class_of(tag) in (*VERBS, "adjective", "na-adjective")
    return cell.isalpha() and (inflects or to_hiragana(cell) == to_hiragana(reading))

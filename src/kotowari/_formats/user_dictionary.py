"""Users' dictionaries: a word list, our CSV, MeCab or Sudachi CSV, and Mozc or MS-IME TSV."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice
from operator import itemgetter
from typing import NamedTuple

from kotowari._errors import FileError
from kotowari._formats.mecab import feature_layout, read_rows
from kotowari._formats.word_classes import class_of
from kotowari._text.decoding import StrPath, display_name, read_lines
from kotowari._text.kana import is_hiragana, standard_form, to_hiragana

_SAMPLE_LINES = 50
_TITLE_ROWS = 3
_HEADINGS = {
    "word": (
        "word",
        "surface",
        "term",
        "単語",
        "語",
        "表記",
        "表層形",
        "見出し",
        "見出し語",
        "語句",
    ),
    "tag": ("tag", "pos", "品詞"),
    "reading": ("reading", "yomi", "読み", "よみ", "読み方", "ふりがな", "フリガナ"),
    "lemma": ("lemma", "原形", "基本形"),
}
_COLUMN_OF = {heading: column for column, all_ in _HEADINGS.items() for heading in all_}
_STARTS_FORMULA = re.compile("'*[-=+@\t\r＝＋－＠]")
_NUMBERS = re.compile(r"(?:(?:-?\d+(?:\.0*)?|\*)?,){3}")
_DELIMITER = re.compile("[,\t;]")
_SUDACHI_COLUMNS = range(17, 21)


class UserWord(NamedTuple):
    word: str
    tag: str = ""  # as the file names it
    reading: str = ""
    lemma: str = ""


Layout = Callable[[list[str]], UserWord]


def write_csv(rows: Iterable[Sequence[object]]) -> str:
    """For a spreadsheet: with a byte-order mark, and no cell that it would run as a formula."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [f"'{c}" if isinstance(c, str) and _STARTS_FORMULA.match(c) else c for c in row]
        for row in rows
    )
    return "\ufeff" + text.getvalue()


def _unguarded(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and _STARTS_FORMULA.match(cell) else cell


def _is_kana(cell: str) -> bool:
    return is_hiragana(to_hiragana(standard_form(cell)))


@lru_cache(maxsize=4096)
def _tag_name(*fields: str) -> str:
    return "-".join(field for field in fields if field not in ("", "*"))


def _is_mecab(row: list[str]) -> bool:
    """Ids and costs are ignored, so whatever a spreadsheet has made of them will do."""
    if len(row) < 5 or not row[4]:
        return False
    if (row[1] + row[2] + row[3]).isdecimal() or _NUMBERS.fullmatch(",".join([*row[1:4], ""])):
        return True
    has_tag = class_of(row[4]) or (len(row) in _SUDACHI_COLUMNS and class_of(row[5]))
    return bool(has_tag) and not any(map(class_of, row[1:4]))


@lru_cache(maxsize=256)
def _mecab_columns(count: int) -> tuple[int, int, int]:
    """Where the tag ends, and where the lemma and the reading are, in a row of so many cells."""
    width, lemma_at, reading_at = feature_layout([""] * (count - 4), min(count - 4, 4))
    return 4 + width, 4 + lemma_at, 4 + reading_at


def _mecab_word(row: list[str]) -> UserWord:
    if not _is_mecab(row):
        raise csv.Error(
            "expected a word, two ids, a cost and a part of speech, as in the rows above"
        )
    if len(row) in _SUDACHI_COLUMNS and not class_of(row[4]) and class_of(row[5]):
        lemma = row[12] if row[9] not in ("", "*") else ""
        return UserWord(row[4] or row[0], _tag_name(*row[5:11]), row[11].strip("*"), lemma)
    tag_end, lemma_at, reading_at = _mecab_columns(len(row))
    row += ("", "")
    return UserWord(
        row[0], _tag_name(*row[4:tag_end]), row[reading_at].strip("*"), row[lemma_at].strip("*")
    )


def _input_method_word(row: list[str]) -> UserWord:
    if len(row) < 2:
        raise csv.Error("expected a reading and a word, as in the rows above")
    return UserWord(row[1], row[2] if len(row) > 2 else "", row[0])


def _word_last(row: list[str]) -> UserWord:
    return _input_method_word([row[0], *row[2:0:-1]])


def _short_word(row: list[str]) -> UserWord:
    """A word, then its tag and its reading, in either order."""
    if len(row) == 1:
        return UserWord(row[0])
    tag, reading = [*row, ""][1:3]
    return (
        UserWord(row[0], reading, tag)
        if _is_kana(tag) and not class_of(tag)
        else UserWord(row[0], tag, reading)
    )


def _headed(header: list[str]) -> Layout | None:
    places = {_COLUMN_OF.get(cell.lower()): at for at, cell in reversed([*enumerate(header)])}
    if "word" not in places or len(places.keys() - {None}) < min(len(header), 2):
        return None
    pick = itemgetter(*[places.get(column, -1) for column in UserWord._fields])
    blanks = [""] * len(header)

    def word(row: list[str]) -> UserWord:
        row += blanks
        cells = pick(row)
        return UserWord._make(map(_unguarded, cells) if "'" in "".join(cells) else cells)

    return word


def _layout(rows: list[list[str]], has_tabs: bool) -> tuple[Layout, int]:
    """How to read the rows, and how many at the top are titles or headings."""
    for at, row in enumerate(rows[: _TITLE_ROWS + 1]):
        if (layout := _headed(row)) and (len(row) > 1 or (at == 0 and row[0].isascii())):
            return layout, at + 1

    def is_typed(row: list[str]) -> bool:
        if len(row) > 2 and class_of(row[2]) and not _is_kana(row[1]):
            return True
        is_pair = has_tabs or (len(row) > 1 and not _is_kana(row[1]))
        return len(row) > 1 and is_pair and is_hiragana(row[0]) and not class_of(row[1])

    def has_word_last(row: list[str]) -> bool:
        return (
            len(row) > 2 and is_hiragana(row[0]) and bool(class_of(row[1])) and not _is_kana(row[2])
        )

    tests = ((_is_mecab, _mecab_word), (is_typed, _input_method_word), (has_word_last, _word_last))
    for fits, reader in tests:
        verdicts = [*map(fits, rows)]
        titles = min(verdicts.index(True), _TITLE_ROWS) if any(verdicts) else 0
        if any(verdicts) and 2 * sum(verdicts) >= len(rows) - titles:
            return reader, titles
    return _short_word, 0


def _is_word_list(sample: list[str]) -> bool:
    """A comma in a list of words may be part of a word."""
    cells = [_DELIMITER.split(line, 5) for line in sample]
    return 2 * sum(len(row) > 1 for row in cells) < len(cells) and not any(
        class_of(cell) or _is_kana(cell.strip()) for row in cells for cell in row[1:]
    )


def read_user_dictionary(
    path: StrPath, encoding: str | None = None
) -> Iterator[tuple[int, UserWord]]:
    """Each word with the number of its line. The format is found from the content."""
    lines = read_lines(path, encoding)
    top = list(islice(lines, _SAMPLE_LINES))
    has_tabs = any("\t" in line.strip() for line in top)
    comments = ("#", "!") if has_tabs else ("# ", "#\t")
    sample = [line for line in top if line.strip(" \t,;") and not line.startswith(comments)]
    kept = ("" if line.startswith(comments) else line for line in chain(top, lines))
    if sample and _is_word_list(sample) and not _headed(_DELIMITER.split(sample[0])):
        yield from ((n, UserWord(word)) for n, line in enumerate(kept, 1) if (word := line.strip()))
        return
    reader = read_rows(kept)
    try:
        rows = ((reader.line_num, cells) for row in reader if (cells := _trimmed(row)))
        first = list(islice(rows, _SAMPLE_LINES))
        layout, skipped = (
            _layout([row for _, row in first], has_tabs) if first else (_short_word, 0)
        )
        for number, row in chain(first[skipped:], rows):
            try:
                yield number, layout(row)
            except csv.Error as error:
                raise FileError(display_name(path), str(error), number) from None
    except csv.Error as error:
        raise FileError(display_name(path), f"bad quoting ({error})", reader.line_num) from None


def _trimmed(row: list[str]) -> list[str]:
    """Without the stray spaces and empty last cells that a spreadsheet leaves."""
    cells = list(map(str.strip, row))
    while cells and not cells[-1]:
        cells.pop()
    return cells

"""What input methods export: a reading, a word, a tag, and perhaps a comment.

MS-IME, Google Japanese Input (Mozc) and ATOK put tabs between them, and never quote. Kotoeri puts
commas, and quotes. macOS writes a property list.
"""

import re
from collections.abc import Iterable, Iterator

from kotowari._errors import FileError
from kotowari._formats.dialects.source import Notes, Row, Source, UserWord, Words, is_kana, trimmed
from kotowari._formats.word_classes import class_of
from kotowari._text.kana import is_hiragana

SIGNATURES = ("!Microsoft IME", "!!ATOK_TANGO_TEXT_HEADER", "!!DICUT")
_ATOK_MARKS = "*$"  # after a tag: whether the word was added by hand or learned
_ADJECTIVE = re.compile("形容詞[^-]*")


def fits(row: list[str], has_tabs: bool) -> bool:
    if len(row) < 2:
        return False
    if len(row) > 2 and class_of(row[2].rstrip(_ATOK_MARKS)):
        return not is_kana(row[1]) or (has_tabs and is_hiragana(row[0]))
    return (has_tabs or not is_kana(row[1])) and is_hiragana(row[0]) and not class_of(row[1])


def has_word_last(row: list[str]) -> bool:
    return len(row) > 2 and is_hiragana(row[0]) and bool(class_of(row[1])) and not is_kana(row[2])


def _words(rows: Iterable[Row], notes: Notes) -> Words:
    for number, row in rows:
        if len(row) < 2:
            raise notes.error(number, "expected a reading and a word, as in the other rows")
        reading, word = row[:2]
        tag = row[2].rstrip(_ATOK_MARKS) if len(row) > 2 else ""
        # Here 形容詞 is never a na-adjective, and may be listed by its stem.
        if word and not word.endswith("い") and _ADJECTIVE.fullmatch(tag):
            word, reading = f"{word}い", reading and f"{reading}い"
        yield number, UserWord(word, tag, reading)


def _tabbed_rows(source: Source) -> Iterator[Row]:
    for number, line in enumerate(source.lines, 1):
        row = trimmed(line.split("\t"))
        if not row or line.startswith(("!!", "# ", "#\t")) or source.is_comment(line):
            continue
        if line[0] == "#":  # a comment to Mozc, but it looks like a word
            source.notes.add(number, "skipped rows that begin with #", line)
        else:
            yield number, row


def read_tabbed(source: Source) -> Words:
    """MS-IME, Mozc and ATOK."""
    rows = source.below_titles(_tabbed_rows(source), lambda row: len(row) > 1)
    return _words(rows, source.notes)


def read_quoted(source: Source) -> Words:
    """Kotoeri, and any of the others after a spreadsheet."""
    lines = ["" if line.startswith(("!", "//")) else line for line in source.lines]
    rows = source._replace(lines=lines).quoted_rows()
    return _words(source.below_titles(rows, lambda row: len(row) > 1), source.notes)


def read_word_last(source: Source) -> Words:
    """A reading, a tag and a word."""
    rows = source.below_titles(source.quoted_rows(), lambda row: len(row) > 2)
    return _words(((n, [row[0], *reversed(row[1:3])]) for n, row in rows), source.notes)


def is_property_list(lines: list[str]) -> bool:
    return any("<plist" in line for line in lines[:4]) and lines[0].lstrip().startswith("<")


def read_property_list(lines: list[str], notes: Notes) -> Words:
    """The text replacements of macOS."""
    from xml.etree.ElementTree import ParseError, fromstring

    text = "\n".join(lines).lstrip()
    try:
        if "<!ENTITY" in text:
            raise ParseError("it declares entities")
        items = fromstring(text).findall("array/dict")
    except ParseError as error:
        raise FileError(notes.name, f"not a valid property list ({error})") from None
    notes.unit = "item"
    if not items:
        raise FileError(notes.name, "the property list has no text replacements")
    for number, item in enumerate(items, 1):
        texts = [(child.text or "").strip() for child in item]
        fields = dict(zip(texts[::2], texts[1::2], strict=False))
        phrase = fields.get("phrase", "")
        if len(phrase.splitlines()) == 1:
            yield number, UserWord(phrase, "", fields.get("shortcut", ""))
        else:
            notes.add(number, "skipped phrases that are not one line", phrase)

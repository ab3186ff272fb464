"""Kuromoji's and Elasticsearch's CSV: a text, its tokens, their readings, and a tag."""

from kotowari._formats.dialects.source import Source, UserWord, Words, split_line, trimmed
from kotowari._formats.word_classes import class_of


def _unspaced(cell: str) -> str:
    return "".join(cell.split())


def fits(row: list[str]) -> bool:
    if len(row) < 4 or class_of(row[2]):
        return False
    return _unspaced(row[0]) == _unspaced(row[1]) or (
        row[3].startswith("カスタム") and not class_of(row[1])
    )


def read(source: Source) -> Words:
    rows = (
        (number, row)
        for number, line in enumerate(source.lines, 1)
        if (row := trimmed(split_line(line, source.delimiter)))
        and (not line.startswith("#") or fits(row))
    )
    for number, row in source.below_titles(rows, fits):
        if len(row) < 4:
            cause = "expected a text, its tokens, their readings and a tag, as in the other rows"
            raise source.notes.error(number, cause)
        if len(row) > 4 and "#" not in row[3]:
            source.notes.add(number, "ignored cells after the tag", row[4])
        word, pieces, readings = row[0], row[1].split(), row[2].split()
        tag = row[3].partition("#")[0].strip()  # a comment may follow
        reading = "".join(readings)
        if "".join(pieces) != _unspaced(word):
            source.notes.add(number, "left whole the texts that their tokens do not spell", word)
            pieces = []
        if len(pieces) < 2:
            yield number, UserWord(word, tag, reading)
            continue
        if len(readings) != len(pieces):
            source.notes.add(number, "guessed readings that do not match the tokens", row[2])
            row[2] = ""
        yield number, UserWord(word, tag, reading, pieces=row[1], piece_readings=row[2])

"""The formats that `kotowari analyze` writes."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from unicodedata import category, east_asian_width

from kotowari._doc.doc import Doc, Span
from kotowari._formats.conllu import conllu_tag, write_conllu
from kotowari._formats.juman import universal_tag, write_juman
from kotowari._formats.mecab import write_mecab
from kotowari._formats.sentence import sentence_of
from kotowari._text.kana import to_katakana

_MAX_COLUMN_CELLS = 40  # one long word, such as a URL, must not widen every row


@dataclass(slots=True)
class Record:
    """One line or sentence of the output."""

    tokens: Doc | Span
    scheme: str  # of the model's tags
    number: int  # from 1, counted over all input
    rank: int | None = None  # from 1, in an N-best list


def cell_width(text: str) -> int:
    """How many cells of a terminal `text` takes."""
    return sum(
        0 if category(letter) in ("Mn", "Me", "Cf") else 1 + (east_asian_width(letter) in "WF")
        for letter in text
    )


def printable(text: str) -> str:
    """`text` with nothing left that a terminal would obey."""
    return "".join(repr(c)[1:-1] if category(c) in ("Cc", "Cs") else c for c in text)


def _table(record: Record) -> str:
    rows = [
        [printable(cell) for cell in (t.surface, t.reading, t.lemma, t.tag)] for t in record.tokens
    ]
    columns = zip(*rows, strict=True)
    widths = [min(max(map(cell_width, column)), _MAX_COLUMN_CELLS) for column in columns]
    padded = (
        [cell + " " * (width - cell_width(cell)) for cell, width in zip(row, widths, strict=True)]
        for row in rows
    )
    return "".join("  ".join(row).rstrip(" ") + "\n" for row in padded) + "\n"


def _yomi(record: Record) -> str:
    text, at = record.tokens.text, 0
    parts: list[str] = []
    for token in record.tokens:
        parts += text[at : token.start], to_katakana(token.reading)
        at = token.end
    return "".join(parts).lstrip() + "\n"


def _conllu(record: Record) -> str:
    sentence = sentence_of(record.tokens)
    if record.scheme != "conllu":
        for word in sentence.words:
            upos = universal_tag(word.tag) if record.scheme == "juman" else "_"
            word.tag = conllu_tag((upos, word.tag.name or "_"))
    suffix = f"-{record.rank}" if record.rank else ""
    sentence.other_lines.append((0, f"# sent_id = {record.number}{suffix}"))
    return write_conllu(sentence) if sentence.words else ""


def _json(record: Record) -> str:
    tokens = record.tokens
    offset = tokens.start if isinstance(tokens, Span) else 0
    rows = [
        {
            "surface": t.surface,
            "start": t.start - offset,
            "end": t.end - offset,
            "pos": t.pos,
            "tag": t.tag,
            "lemma": t.lemma,
            "reading": t.reading,
            "is_unknown": t.is_unknown,
        }
        for t in tokens
    ]
    fields: dict[str, object] = {"text": tokens.text, "tokens": rows}
    if not all(row["tag"] for row in rows):
        fields["accepted"] = False
    if record.rank and isinstance(tokens, Doc):
        fields.update(rank=record.rank, score=round(tokens.score, 4))
    return json_line(fields)


def json_line(fields: dict[str, object]) -> str:
    line = json.dumps(fields, ensure_ascii=False)
    # Some readers take these for line ends.
    for mark in "\x85\u2028\u2029":
        line = line.replace(mark, f"\\u{ord(mark):04x}")
    return line + "\n"


@dataclass(frozen=True)
class Writer:
    write: Callable[[Record], str]
    splits_sentences: bool


WRITERS = {
    "table": Writer(_table, True),
    "mecab": Writer(lambda record: write_mecab(record.tokens), False),
    "wakati": Writer(lambda record: " ".join([t.surface for t in record.tokens]) + "\n", False),
    "yomi": Writer(_yomi, False),
    "juman": Writer(lambda record: write_juman(sentence_of(record.tokens)), False),
    "conllu": Writer(_conllu, True),
    "json": Writer(_json, True),
}

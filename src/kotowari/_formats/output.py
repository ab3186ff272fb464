"""The formats that `kotowari analyze` and `kotowari parse` write."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from kotowari._doc.doc import Doc, Span, Token
from kotowari._doc.picture import draw_text
from kotowari._formats.conllu import conllu_tag, universal_pos, write_conllu
from kotowari._formats.juman import juman_line, write_knp
from kotowari._formats.mecab import mecab_line
from kotowari._formats.sentence import Word, sentence_of
from kotowari._text.display import aligned
from kotowari._text.kana import to_katakana


@dataclass(slots=True)
class Record:
    """One line or sentence of the output."""

    tokens: Doc | Span
    scheme: str  # of the model's tags
    rank: int | None = None  # from 1, in an N-best list


def _table(record: Record) -> str:
    lines = aligned([[t.surface, t.reading, t.lemma, t.tag] for t in record.tokens])
    return "".join(line.rstrip(" ") + "\n" for line in lines) + "\n"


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
            upos = universal_pos(word.tag, record.scheme)
            word.tag = conllu_tag((upos, word.tag.name or "_"))
    return write_conllu(sentence) if sentence.words else ""


def _knp(record: Record) -> str:
    return write_knp(sentence_of(record.tokens)) if len(record.tokens) else ""


def _tree(record: Record) -> str:
    return draw_text(record.tokens) + "\n" if len(record.tokens) else ""


def _json(record: Record) -> str:
    fields = json_fields(record.tokens)
    if record.rank and isinstance(record.tokens, Doc):
        fields.update(rank=record.rank, score=round(record.tokens.score, 4))
    return json_line(fields)


def json_fields(tokens: Doc | Span) -> dict[str, object]:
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
    if rows and tokens[0].relation is not None:
        fields.update(_tree_fields(tokens, rows, offset))
    if not all(row["tag"] for row in rows):
        fields["accepted"] = False
    return fields


def _tree_fields(tokens: Doc | Span, rows: list[dict[str, Any]], offset: int) -> dict[str, Any]:
    """A head is an index into the same list, or None for the root."""
    sentence = sentence_of(tokens)
    for row, word in zip(rows, sentence.words, strict=True):
        row.update(head=None if word.head == -1 else word.head, relation=word.relation)
    chunks = [
        {
            "text": span.text,
            "start": span.start - offset,
            "end": span.end - offset,
            "head": None if chunk.head == -1 else chunk.head,
            "relation": chunk.relation,
        }
        for span, chunk in zip(tokens.bunsetsu, sentence.bunsetsu, strict=True)
    ]
    return {"bunsetsu": chunks} if chunks else {}


def json_line(fields: dict[str, object]) -> str:
    line = json.dumps(fields, ensure_ascii=False)
    # Some readers take these for line ends.
    for mark in "\x85\u2028\u2029":
        line = line.replace(mark, f"\\u{ord(mark):04x}")
    return line + "\n"


def _juman_line(token: Token) -> str:
    return juman_line(Word(token.surface, token._tag, token.lemma, token.reading))


@dataclass(frozen=True)
class Writer:
    write: Callable[[Record], str]
    splits_sentences: bool
    needs_tree: bool = False
    heading: str = ""  # stands before a record's number, on a line above it
    token_line: Callable[[Token], str] | None = None  # if a record is just these and EOS


def _line_by_line(token_line: Callable[[Token], str]) -> Writer:
    def write(record: Record) -> str:
        return "".join(map(token_line, record.tokens)) + "EOS\n"

    return Writer(write, False, token_line=token_line)


WRITERS = {
    "table": Writer(_table, True),
    "mecab": _line_by_line(mecab_line),
    "wakati": Writer(lambda record: " ".join([t.surface for t in record.tokens]) + "\n", False),
    "yomi": Writer(_yomi, False),
    "juman": _line_by_line(_juman_line),
    "conllu": Writer(_conllu, True, heading="# sent_id = "),
    "json": Writer(_json, True),
    "knp": Writer(_knp, True, needs_tree=True, heading="# S-ID:"),
    "tree": Writer(_tree, True, needs_tree=True),
}
PICTURE = "svg"  # one document for all the input, so it has no Writer

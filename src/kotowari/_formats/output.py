"""The formats that `kotowari analyze` and `kotowari parse` write.

Each imports what it alone needs, so that no other format waits for that.
"""

from collections.abc import Callable
from dataclasses import dataclass
from html import escape

from kotowari._doc.doc import Doc, Span, Token
from kotowari._doc.token_cache import UNCACHED, TokenMap
from kotowari._formats.token_lines import TokenLines, utf8
from kotowari._text.kana import to_katakana
from kotowari._text.romanization import HEPBURN, RomajiStyle


@dataclass(slots=True)
class Record:
    """One line or sentence of the output."""

    tokens: Doc | Span
    scheme: str  # of the model's tags
    rank: int | None = None  # from 1, in an N-best list
    romaji_style: RomajiStyle = HEPBURN
    multiword_tags: frozenset[str] = frozenset()
    each: TokenMap = UNCACHED


def _table(record: Record) -> bytes:
    from kotowari._formats.iob2 import iob2_labels
    from kotowari._formats.sentence import sentence_of
    from kotowari._text.display import aligned

    rows = [[t.surface, t.reading, t.lemma, t.tag] for t in record.tokens]
    if record.tokens.entities:
        for row, label in zip(rows, iob2_labels(sentence_of(record.tokens)), strict=True):
            row.append("" if label == "O" else label)
    lines = aligned(rows)
    return utf8("".join(line.rstrip(" ") + "\n" for line in lines) + "\n")


def _romaji(record: Record) -> bytes:
    from kotowari._doc.running_romaji import text_romaji

    return utf8(text_romaji(record.tokens, record.romaji_style, record.each) + "\n")


def _conllu(record: Record) -> bytes:
    from kotowari._formats.conllu_record import conllu_record

    return conllu_record(record.tokens, record.scheme, record.multiword_tags, record.each)


def _cabocha(record: Record) -> bytes:
    from kotowari._formats.cabocha import write_cabocha
    from kotowari._formats.sentence import sentence_of

    return utf8(write_cabocha(sentence_of(record.tokens), record.each(_mecab_line, record.tokens)))


def _knp(record: Record) -> bytes:
    from kotowari._formats.juman import write_knp
    from kotowari._formats.sentence import sentence_of

    sentence = sentence_of(record.tokens)
    for word, token in zip(sentence.words, record.tokens, strict=True):
        word.canon = token._canon
    return utf8(write_knp(sentence)) if sentence.words else b""


def _tree(record: Record) -> bytes:
    from kotowari._doc.picture import draw_text

    return utf8(draw_text(record.tokens) + "\n") if len(record.tokens) else b""


def _json(record: Record) -> bytes:
    from kotowari._formats.json_record import json_record

    more = None
    if record.rank and isinstance(record.tokens, Doc):
        more = {"rank": record.rank, "score": round(record.tokens.score, 4)}
    return json_record(record.tokens, record.romaji_style, record.each, more)


def _mecab_line(token: Token) -> str:
    return f"{token.surface}\t{token._feature_line}\n"


def _juman_line(token: Token) -> str:
    from kotowari._formats.juman import juman_line
    from kotowari._formats.sentence import Word

    word = Word(token.surface, token._tag, token.lemma, token.reading, canon=token._canon)
    return juman_line(word)


def _yomi(token: Token) -> str:
    from kotowari._doc.pronunciation import is_silent

    return token.surface if is_silent(token) else to_katakana(token.reading)


def _furigana(token: Token) -> str:
    from kotowari._doc.furigana import whole_runs

    return "".join([f"{text}({kana})" if kana else text for text, kana in whole_runs(token)])


def _ruby(token: Token) -> str:
    from kotowari._doc.furigana import whole_runs

    runs = [(escape(text), kana) for text, kana in whole_runs(token)]
    return "".join([f"<ruby>{text}<rt>{kana}</rt></ruby>" if kana else text for text, kana in runs])


@dataclass(frozen=True)
class Writer:
    write: Callable[[Record], bytes]
    splits_sentences: bool = False
    needs_tree: bool = False
    heading: str = ""  # stands before a record's number, on a line above it
    lines: TokenLines | None = None  # if that can write a whole batch of records
    sees_neighbours: bool = False  # whether what it maps over a token depends on them


def _token_by_token(lines: TokenLines, sees_neighbours: bool = False) -> Writer:
    def write(record: Record) -> bytes:
        assert isinstance(record.tokens, Doc)  # these formats do not split sentences
        return lines.write([record.tokens], record.each)

    return Writer(write, lines=lines, sees_neighbours=sees_neighbours)


WRITERS = {
    "table": Writer(_table, splits_sentences=True),
    "mecab": _token_by_token(TokenLines(_mecab_line, "EOS\n")),
    "wakati": _token_by_token(TokenLines(str, "\n", separator=" ")),
    "yomi": _token_by_token(TokenLines(_yomi, "\n", gap_of=str)),
    "pronunciation": _token_by_token(TokenLines(lambda t: t.pronunciation, "\n", gap_of=str)),
    "furigana": _token_by_token(
        TokenLines(_furigana, "\n", gap_of=str, keeps_margins=True), sees_neighbours=True
    ),
    "ruby": _token_by_token(
        TokenLines(_ruby, "\n", gap_of=escape, keeps_margins=True), sees_neighbours=True
    ),
    "romaji": Writer(_romaji, sees_neighbours=True),
    "normalized": _token_by_token(
        TokenLines(lambda t: t.normalized, "\n", separator=" "), sees_neighbours=True
    ),
    "juman": _token_by_token(TokenLines(_juman_line, "EOS\n")),
    "conllu": Writer(_conllu, splits_sentences=True, heading="# sent_id = "),
    "json": Writer(_json, splits_sentences=True, sees_neighbours=True),
    "knp": Writer(_knp, splits_sentences=True, needs_tree=True, heading="# S-ID:"),
    "cabocha": Writer(_cabocha, splits_sentences=True, needs_tree=True),
    "tree": Writer(_tree, splits_sentences=True, needs_tree=True),
}
PICTURE = "svg"  # one document for all the input, so it has no Writer

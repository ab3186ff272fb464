"""The formats that `kotowari analyze` and `kotowari parse` write."""

from collections.abc import Callable
from dataclasses import dataclass

from kotowari._doc.doc import Doc, Span, Token
from kotowari._doc.picture import draw_text
from kotowari._doc.pronunciation import is_silent
from kotowari._doc.token_map import TokenMap, uncached
from kotowari._formats.cabocha import write_cabocha
from kotowari._formats.iob2 import iob2_labels
from kotowari._formats.juman import juman_line, write_knp
from kotowari._formats.mecab import mecab_line
from kotowari._formats.sentence import Word, sentence_of
from kotowari._text.display import aligned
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
    each: TokenMap = uncached


def _table(record: Record) -> str:
    rows = [[t.surface, t.reading, t.lemma, t.tag] for t in record.tokens]
    if record.tokens.entities:
        for row, label in zip(rows, iob2_labels(sentence_of(record.tokens)), strict=True):
            row.append("" if label == "O" else label)
    lines = aligned(rows)
    return "".join(line.rstrip(" ") + "\n" for line in lines) + "\n"


def _furigana(record: Record) -> str:
    runs = _furigana_runs(record)
    return "".join([f"{text}({kana})" if kana else text for text, kana in runs]) + "\n"


def _ruby(record: Record) -> str:
    from html import escape

    runs = _furigana_runs(record)
    if escape(record.tokens.text) != record.tokens.text:
        runs = [(escape(text), kana) for text, kana in runs]
    parts = [f"<ruby>{text}<rt>{kana}</rt></ruby>" if kana else text for text, kana in runs]
    return "".join(parts) + "\n"


def _furigana_runs(record: Record) -> list[tuple[str, str | None]]:
    from kotowari._doc.furigana import text_furigana

    assert isinstance(record.tokens, Doc)  # these formats do not split sentences
    return text_furigana(record.tokens, record.each)


def _romaji(record: Record) -> str:
    from kotowari._doc.romaji import text_romaji

    return text_romaji(record.tokens, record.romaji_style, record.each) + "\n"


def _conllu(record: Record) -> str:
    from kotowari._formats.universal import universal_conllu

    if not len(record.tokens):
        return ""
    return universal_conllu(record.tokens, record.scheme, record.multiword_tags, record.each)


def _cabocha(record: Record) -> str:
    return write_cabocha(sentence_of(record.tokens), [*map(mecab_line, record.tokens)])


def _knp(record: Record) -> str:
    sentence = sentence_of(record.tokens)
    for word, token in zip(sentence.words, record.tokens, strict=True):
        word.canon = token._canon
    return write_knp(sentence) if sentence.words else ""


def _tree(record: Record) -> str:
    return draw_text(record.tokens) + "\n" if len(record.tokens) else ""


def _json(record: Record) -> str:
    from kotowari._formats.json_record import json_record

    more = {}
    if record.rank and isinstance(record.tokens, Doc):
        more = {"rank": record.rank, "score": round(record.tokens.score, 4)}
    return json_record(record.tokens, record.romaji_style, record.each, more)


def _normalized(token: Token) -> str:
    return token.normalized


def _juman_line(token: Token) -> str:
    word = Word(token.surface, token._tag, token.lemma, token.reading, canon=token._canon)
    return juman_line(word)


@dataclass(frozen=True)
class Writer:
    write: Callable[[Record], str]
    splits_sentences: bool
    needs_tree: bool = False
    heading: str = ""  # stands before a record's number, on a line above it
    token_line: Callable[[Token], str] | None = None  # if a record is just these and `ending`
    ending: str = "EOS\n"
    keeps_spaces: bool = False  # between the tokens' lines


def _line_by_line(token_line: Callable[[Token], str]) -> Writer:
    def write(record: Record) -> str:
        return "".join(map(token_line, record.tokens)) + "EOS\n"

    return Writer(write, splits_sentences=False, token_line=token_line)


def _yomi(token: Token) -> str:
    return token.surface if is_silent(token) else to_katakana(token.reading)


def _running_text(text_of: Callable[[Token], str]) -> Writer:
    def write(record: Record) -> str:
        text = record.tokens.text
        at = 0
        parts: list[str] = []
        for token in record.tokens:
            parts += text[at : token.start], text_of(token)
            at = token.end
        return "".join(parts).lstrip() + "\n"

    return Writer(write, splits_sentences=False, token_line=text_of, ending="\n", keeps_spaces=True)


WRITERS = {
    "table": Writer(_table, splits_sentences=True),
    "mecab": _line_by_line(mecab_line),
    "wakati": Writer(
        lambda record: " ".join([t.surface for t in record.tokens]) + "\n", splits_sentences=False
    ),
    "yomi": _running_text(_yomi),
    "pronunciation": _running_text(lambda token: token.pronunciation),
    "furigana": Writer(_furigana, splits_sentences=False),
    "ruby": Writer(_ruby, splits_sentences=False),
    "romaji": Writer(_romaji, splits_sentences=False),
    "normalized": Writer(
        lambda record: " ".join(record.each(_normalized, record.tokens)) + "\n",
        splits_sentences=False,
    ),
    "juman": _line_by_line(_juman_line),
    "conllu": Writer(_conllu, splits_sentences=True, heading="# sent_id = "),
    "json": Writer(_json, splits_sentences=True),
    "knp": Writer(_knp, splits_sentences=True, needs_tree=True, heading="# S-ID:"),
    "cabocha": Writer(_cabocha, splits_sentences=True, needs_tree=True),
    "tree": Writer(_tree, splits_sentences=True, needs_tree=True),
}
PICTURE = "svg"  # one document for all the input, so it has no Writer

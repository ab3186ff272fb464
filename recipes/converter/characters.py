"""Mozc's single kanji, symbols, emoji and emoticons, which end a list of candidates."""

import lzma
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from kotowari._convert.characters import pack_characters
from kotowari._store.arrays import Buffers, prefixed
from kotowari._text.folding import atoms, fold
from kotowari._text.kana import to_hiragana


def _rows(path: Path) -> list[list[str]]:
    with lzma.open(path, "rt", encoding="utf-8") as lines:
        rows = [line.rstrip("\n").split("\t") for line in lines if not line.startswith("# ")]
    return [row for row in rows if len(row) > 1]


def _characters(lists: Path) -> Iterator[tuple[str, str]]:
    """Each text, after its readings with spaces between."""
    for reading, kanji, *_ in _rows(lists / "single_kanji.tsv.xz"):
        # A kanji may have a variation selector.
        yield from ((reading, kanji[start:end]) for start, end in atoms(kanji))
    for _, symbol, readings, *_ in _rows(lists / "symbol.tsv.xz")[1:]:
        yield readings, symbol
    for _, emoji, readings, *_ in _rows(lists / "emoji_data.tsv.xz"):
        yield readings, emoji
    for emoticon, readings, *_ in _rows(lists / "emoticon.tsv.xz")[1:]:
        yield f"{readings} かおもじ", emoticon


def character_arrays(corpora: Path) -> Buffers:
    by_reading: dict[str, list[str]] = defaultdict(list)
    for readings, text in _characters(corpora / "ja-mozc-lists"):
        for reading in to_hiragana(fold(readings)).split():
            if text.strip() and text not in by_reading[reading]:
                by_reading[reading].append(text)
    return prefixed("converter.characters", pack_characters(by_reading))

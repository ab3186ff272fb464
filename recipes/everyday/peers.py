"""What Sudachi and UniDic make of raw text. All of it is model-labelled."""

import json
import random
from collections import Counter
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from kotowari._store.atomic import replacing
from kotowari._text.decoding import read_lines

CASUAL_SOURCES = (
    "ja-raw/chat-persona",
    "ja-raw/chat-multiparty",
    "ja-raw/chat-hotels",
    "ja-raw-more/reviews-quasi",
)
_HELD_OUT = 500  # sentences of each source for the test, and as many for tuning
_COUNTED_LINES = 40_000  # of each file


class PeerWord(NamedTuple):
    start: int
    end: int
    pos: str
    subpos: str
    normalized: str  # Sudachi's


@cache
def sudachi() -> Any:
    """It cuts into its shortest units, which are the nearest to JUMAN's words."""
    import sudachipy

    return sudachipy.Dictionary(dict="core").tokenizer(mode="A")


@cache
def unidic() -> Any:
    import fugashi
    import unidic_lite

    return fugashi.GenericTagger(f'-d "{unidic_lite.DICDIR}" -r "{unidic_lite.DICDIR}/mecabrc"')


def agreed_words(text: str) -> list[PeerWord]:
    """The words to which both give the same extent and part of speech."""
    by_unidic, at = set(), 0
    for word in unidic()(text):
        start = at + len(word.white_space)
        at = start + len(word.surface)
        by_unidic.add((start, at, word.feature_raw.partition(",")[0]))
    words = (
        PeerWord(word.begin(), word.end(), *word.part_of_speech()[:2], word.normalized_form())
        for word in sudachi().tokenize(text)
    )
    return [word for word in words if (word.start, word.end, word.pos) in by_unidic]


def shuffled_lines(path: Path) -> list[str]:
    lines = [line.strip() for line in read_lines(path)]
    random.Random(0).shuffle(lines)
    return lines


@cache
def casual_splits(corpora: Path, name: str) -> dict[str, list[str]]:
    lines = shuffled_lines(corpora / f"{name}.txt.xz")
    test, dev = lines[:_HELD_OUT], lines[_HELD_OUT : 2 * _HELD_OUT]
    return {"test": test, "dev": dev, "train": lines[2 * _HELD_OUT :]}


def casual_lines(corpora: Path, split: str) -> list[str]:
    return [line for name in CASUAL_SOURCES for line in casual_splits(corpora, name)[split]]


@cache
def held_out(corpora: Path) -> frozenset[str]:
    return frozenset([*casual_lines(corpora, "test"), *casual_lines(corpora, "dev")])


def without_held_out(corpora: Path, path: Path, folder: Path) -> Path:
    """`path`, or a copy in `folder` without the sentences that are held out."""
    if "chat" not in path.name:
        return path
    lines = (line for line in read_lines(path) if line.strip() not in held_out(corpora))
    with replacing(folder / path.stem) as stream:
        stream.write("".join(f"{line}\n" for line in lines).encode())
    return folder / path.stem


def _counted_lines(corpora: Path) -> Iterator[str]:
    for path in sorted(corpora.glob("ja-raw*/*.txt.xz")):
        if "credits" not in path.name:
            lines = shuffled_lines(path)[:_COUNTED_LINES]
            yield from (line for line in lines if line not in held_out(corpora))


def word_counts(corpora: Path, folder: Path) -> Counter[tuple[str, str, str]]:
    """By dictionary form, normalised form and part of speech. `folder` keeps them."""
    path = folder / "word-counts.json"
    if not path.exists():
        counts = Counter(
            (word.dictionary_form(), word.normalized_form(), word.part_of_speech()[0])
            for line in _counted_lines(corpora)
            for word in sudachi().tokenize(line[:1000])
        )
        with replacing(path) as stream:
            stream.write(json.dumps([*counts.items()], ensure_ascii=False).encode())
    return Counter({tuple(key): count for key, count in json.loads(path.read_bytes())})

"""Merges the sources' rows into one word for each spelling, reading and class."""

import unicodedata
from collections.abc import Iterable
from pathlib import Path

from kotowari._readings.training.listed_words import Evidence, ListedWord, WordClass
from kotowari._text.kana import is_hiragana, to_hiragana

from . import sources
from .kanji import kanjidic
from .sources import SourceRow


def merged_words(corpora: Path) -> list[ListedWord]:
    sources.check_versions()
    words: dict[tuple[str, str, WordClass], ListedWord] = {}
    for source, preferred, rows in (
        (Evidence.SUDACHI, Evidence.SUDACHI_FIRST, sources.sudachi()),
        (Evidence.MOZC, Evidence.MOZC_FIRST, sources.mozc(corpora / "ja-mozc-lists")),
        (Evidence.UNIDIC, Evidence.UNIDIC_FIRST, sources.unidic()),
        (Evidence.OPEN_JTALK, Evidence.OPEN_JTALK_FIRST, sources.open_jtalk()),
        (Evidence.EDICT, Evidence.COMMON, sources.edict()),
        (Evidence.ADDRESS, Evidence.ADDRESS_FIRST, sources.addresses()),
        (Evidence.STATION, 0, sources.stations()),
        (Evidence.ENAMDICT, 0, sources.enamdict()),
        (Evidence.KANJIDIC, Evidence.KANJIDIC_FIRST, kanjidic()),
    ):
        _add(words, source, preferred, rows)
    return [words[key] for key in sorted(words)]


def _add(
    words: dict[tuple[str, str, WordClass], ListedWord],
    source: int,
    preferred: int,
    rows: Iterable[SourceRow],
) -> None:
    """A word gets the evidence `preferred` if the source has no cheaper one of its spelling."""
    kept, cheapest = [], dict[str, int]()
    for row in rows:
        spelling = unicodedata.normalize("NFKC", row.spelling)
        reading = to_hiragana(unicodedata.normalize("NFKC", row.reading))
        reading = reading.replace("・", "").replace(" ", "")
        if spelling.strip() and is_hiragana(reading.replace(".", "")):
            key = spelling, reading, row.word_class
            word = words.get(key) or words.setdefault(key, ListedWord(*key))
            kept.append((word, row))
            cheapest[spelling] = min(cheapest.get(spelling, row.cost), row.cost)
    has_flags_for_costs = source in (Evidence.SUDACHI, Evidence.EDICT)
    for word, row in kept:
        least = 0 if has_flags_for_costs else cheapest[word.spelling]
        word.evidence |= source | (preferred if row.cost == least else 0)
        word.normalized = word.normalized or row.normalized
        if source == Evidence.MOZC:
            word.cost = min(word.cost, row.cost)

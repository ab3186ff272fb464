"""Divides a word's reading between its kana and its other letters."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from kotowari._text.kana import is_hiragana, to_hiragana

# ヶ and ヵ are abbreviations of a kanji, and so is ケ between two: 三ヶ月, 茅ケ崎.
_KANA_RUN = re.compile("((?:[ぁ-ゔァ-クゲ-ヴー・]|(?<![一-鿿])ケ|ケ(?![一-鿿]))+)")
_KANJI = "々〆〇\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff"
KANJI = re.compile(f"[{_KANJI}]")
KANA = re.compile("[ぁ-ゖゝゞァ-ヺー-ヾｦ-ﾟ]")
_MARKS_AROUND = re.compile(r"(\W*)(.*\w[\ufe00-\ufe0f\U000e0100-\U000e01ef]?)(\W*)", re.DOTALL)

Piece = tuple[str, str]  # some letters, and their reading
Ruby = tuple[str, str | None]  # some text, and the kana to print over it


@lru_cache(maxsize=1 << 14)
def divide_at_kana(spelling: str, reading: str) -> tuple[tuple[str, str], ...] | None:
    """Runs of the spelling, each with its reading; None if the kana are not in the reading.

    行った with いった gives 行 with い, and った with った.
    """
    runs = [run for run in _KANA_RUN.split(spelling) if run]
    sounds = [
        to_hiragana(run).replace("・", "") if _KANA_RUN.fullmatch(run) else None for run in runs
    ]
    # By run: the offsets of the reading from which this run and all later ones can be matched.
    feasible = [{len(reading)}]
    for sound in reversed(sounds):
        later = feasible[-1]
        if sound is None:
            feasible.append(set(range(max(later, default=0))))
        else:
            feasible.append({end - len(sound) for end in later if reading.endswith(sound, 0, end)})
    if 0 not in feasible.pop():
        return None
    parts, at = [], 0
    for run, sound in zip(runs, sounds, strict=True):
        ends = feasible.pop()
        if sound is None:
            # Each kanji has at least one kana, if the reading has room.
            end = min((end for end in ends if end >= at + len(run)), default=max(ends))
        else:
            end = at + len(sound)
        parts.append((run, reading[at:end]))
        at = end
    return tuple(parts)


def divide(pieces: Iterable[Piece]) -> list[Piece]:
    """The smallest pieces that have a reading each. One without is read with the piece before."""
    spellings: list[list[str]] = []
    readings: list[str] = []
    for spelling, reading in pieces:
        if reading or not readings:
            spellings.append([])
            readings.append(reading)
        spellings[-1].append(spelling)
    return [
        part
        for piece in zip(map("".join, spellings), readings, strict=True)
        for part in (len(piece[0]) > 1 and divide_at_kana(*piece)) or [piece]
    ]


@lru_cache(maxsize=1 << 14)
def furigana_of(pieces: tuple[Piece, ...]) -> tuple[Ruby, ...]:
    """Each run of kanji with its reading, and the text between them with None."""
    runs: list[Ruby] = []
    for text, kana in _annotated(divide(pieces)):
        if runs and (runs[-1][1] is None) == (kana is None):
            before, kana_before = runs.pop()
            text, kana = before + text, kana and f"{kana_before}{kana}"
        if text:
            runs.append((text, kana))
    return tuple(runs)


def _annotated(pieces: Iterable[Piece]) -> Iterator[Ruby]:
    for spelling, reading in pieces:
        is_kanji = KANJI.search(spelling) or (
            spelling in "ヵヶケ" and reading in ("か", "が", "こ")
        )
        if is_kanji and is_hiragana(reading) and (found := _MARKS_AROUND.fullmatch(spelling)):
            before, base, after = found.groups()
            runs = (before, None), (base, reading), (after, None)
            yield from (run for run in runs if run[0])
        else:
            yield spelling, None

"""Divides a word's reading among its letters, by the known readings of each kanji."""

from collections import defaultdict
from collections.abc import Iterable
from enum import IntEnum

from kotowari._readings.training.listed_words import ListedWord, WordClass
from kotowari._text.furigana import divide_at_kana
from kotowari._text.kana import is_hiragana, to_hiragana

_VOICED = dict(
    zip(
        "かきくけこさしすせそたちつてとはひふへほ",
        "がぎぐげござじずぜぞだぢづでどばびぶべぼ",
        strict=True,
    )
)
_OTHER_VOICED = dict(zip("ちつはひふへほ", "じずぱぴぷぺぽ", strict=True))
_CONTINUATIVE = dict(zip("うくぐすつぬぶむる", "いきぎしちにびみり", strict=True))
_LONGEST_READING = 6  # of one kanji
_LONGEST_WHOLE = 3  # letters


class Origin(IntEnum):
    """What kind of reading a kanji has in a word. Words of one kind go together."""

    OTHER = 0
    ON = 1
    KUN = 2
    VOICED = 3  # by the word before it: 寿司 as ずし


class Aligner:
    """`words` are well-known ones. Those that are read as a whole may be parts of longer words."""

    def __init__(self, kanji: Iterable[ListedWord], words: Iterable[ListedWord] = ()) -> None:
        self._origins: dict[str, dict[str, Origin]] = defaultdict(dict)
        self._origins["ケ"] = dict.fromkeys("がかこけ", Origin.OTHER)
        for word in sorted(kanji, key=lambda word: word.word_class):
            origin = Origin.ON if word.word_class == WordClass.ON_READING else Origin.KUN
            for reading in _forms(word.reading):
                self._origins[word.spelling].setdefault(reading, origin)
        for origins in self._origins.values():
            for reading in list(origins):
                for voiced in _voiced(reading):
                    origins.setdefault(voiced, Origin.VOICED)
        self._wholes: dict[str, set[str]] = defaultdict(set)
        for word in words:
            is_short = 1 < len(word.spelling) <= _LONGEST_WHOLE
            if is_short and not self._exactly(word.spelling, word.reading):
                self._wholes[word.spelling].update([word.reading, *_voiced(word.reading)])

    def origin(self, letter: str, reading: str) -> Origin:
        return self._origins.get(letter, {}).get(reading, Origin.OTHER)

    def align(self, spelling: str, reading: str) -> list[str]:
        """A reading for each letter. Of letters that are read as a whole, the first has it all."""
        if parts := self._exactly(spelling, reading):
            return parts
        parts = []
        for run, sound in divide_at_kana(spelling, reading) or [(spelling, reading)]:
            parts += (
                self._exactly(run, sound)
                or self._around_whole(run, sound)
                or self._from_both_ends(run, sound)
            )
        return parts

    def _choices(self, letter: str) -> dict[str, Origin] | tuple[str]:
        kana = "" if letter == "・" else to_hiragana(letter)
        return self._origins.get(letter) or (kana,)

    def _exactly(self, spelling: str, reading: str) -> list[str] | None:
        choices = self._choices(spelling[0])
        if len(spelling) == 1:
            return [reading] if reading in choices else None
        for size in range(min(_LONGEST_READING, len(reading) - 1), -1, -1):
            if reading[:size] in choices and (rest := self._exactly(spelling[1:], reading[size:])):
                return [reading[:size], *rest]
        return None

    def _around_whole(self, run: str, sound: str) -> list[str] | None:
        """手土産 is 手, and 土産 as みやげ."""
        for size in range(2, min(_LONGEST_WHOLE + 1, len(run))):
            for start in range(len(run) - size + 1):
                for whole in sorted(self._wholes.get(run[start : start + size], ())):
                    before, found, after = sound.partition(whole)
                    left = self._exactly_or_empty(run[:start], before)
                    right = self._exactly_or_empty(run[start + size :], after)
                    if found and left is not None and right is not None:
                        return [*left, whole, *[""] * (size - 1), *right]
        return None

    def _exactly_or_empty(self, spelling: str, reading: str) -> list[str] | None:
        if spelling and reading:
            return self._exactly(spelling, reading)
        return None if spelling or reading else []

    def _from_both_ends(self, run: str, sound: str) -> list[str]:
        """In a short run one kana fits too often by accident, as あ does in 明日."""
        if len(run) > 1:
            sizes = range(min(_LONGEST_READING, len(sound) - 1), 1, -1)
            for size in sizes:
                if sound[-size:] in self._choices(run[-1]):
                    return [*self._from_both_ends(run[:-1], sound[:-size]), sound[-size:]]
            for size in sizes:
                if sound[:size] in self._choices(run[0]) and _may_start(sound[size:]):
                    return [sound[:size], *self._from_both_ends(run[1:], sound[size:])]
        if len(run) > 2 < len(sound) and sound[-1] in self._choices(run[-1]):  # 白髪染
            return [*self._from_both_ends(run[:-1], sound[:-1]), sound[-1]]
        return [sound, *[""] * (len(run) - 1)]


def _voiced(reading: str) -> list[str]:
    tables = (table for table in (_VOICED, _OTHER_VOICED) if reading[0] in table)
    return [table[reading[0]] + reading[1:] for table in tables]


def _may_start(sound: str) -> bool:
    return sound[0] not in "ぁぃぅぇぉゃゅょっんー"


def _forms(reading: str) -> list[str]:
    """As a kanji is read within a word: う.ける as う or うけ, がく as がっ, い as いの."""
    stem, _, okurigana = reading.partition(".")
    forms = [stem, stem + okurigana]
    if okurigana:
        forms += [forms[1][:-1], forms[1][:-1] + _CONTINUATIVE.get(okurigana[-1], "")]
    forms += [form[:-1] + "っ" for form in forms if len(form) > 1 and form[-1] in "きくちつりう"]
    return [form for form in (*forms, stem + "の", stem + "っ") if is_hiragana(form)]

"""What one annotator, or one analyser, says of how a text is read."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from kotowari._text.furigana import divide_at_kana
from kotowari._text.kana import is_hiragana, standard_form, to_hiragana

_SILENT = re.compile(r"[\d\s]+(?:[,.，．]\d+)*")  # numbers are read by rule, so labels skip them
_RUBY = re.compile("｜([^《｜]+)《([^》]+)》")


class PartialLabel(NamedTuple):
    """The reading of some characters, whatever their neighbours' may be. It may list several."""

    text: str
    start: int
    end: int
    reading: str


class Labels:
    """From (start, end, reading) for any of the text's words. A reading may list several: a/b."""

    def __init__(self, text: str, words: Iterable[tuple[int, int, str]]) -> None:
        self.text = text
        self._runs: dict[int, tuple[int, list[str]]] = {}  # by start: the end, and the readings
        for start, end, readings in words:
            spelling = text[start:end]
            choices = to_hiragana(readings).split("/")
            if not all(map(is_hiragana, choices)) or any(map(str.isdecimal, spelling)):
                continue
            parts = divide_at_kana(spelling, choices[0]) if len(choices) == 1 else None
            if parts is None:
                self._runs[start] = end, choices
                continue
            for run, sound in parts:
                self._runs[start] = start + len(run), [sound]
                start += len(run)

    @staticmethod
    def from_ruby(line: str) -> "Labels":
        """From Aozora Bunko's notation: ｜漢字《かんじ》."""
        pieces = _RUBY.split(line)
        text, words = pieces[0], []
        for spelling, reading, rest in zip(pieces[1::3], pieces[2::3], pieces[3::3], strict=True):
            words.append((len(text), len(text) + len(spelling), reading))
            text += spelling + rest
        return Labels(text, words)

    def readings(self, start: int, end: int) -> list[str]:
        """Of these characters; none if some have no label, or share one with others."""
        readings, at = [""], start
        while at < end:
            letter = to_hiragana(standard_form(self.text[at]))
            if at in self._runs and not (is_hiragana(letter) and self._runs[at][0] > end):
                at, choices = self._runs[at]
            elif silent := _SILENT.match(self.text, at, end):
                at, choices = silent.end(), [""]
            elif is_hiragana(letter) or letter == "・":
                at, choices = at + 1, [letter]
            else:
                return []
            readings = [reading + choice for reading in readings for choice in choices]
        return readings if at == end else []

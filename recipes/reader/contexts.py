"""Examples of homographs in everyday contexts, which the other analysers mostly read in one way.

A row of contexts.txt has a spelling, its reading, and the contexts that call for it. In a context,
`_` stands for the spelling, `^` for the start of a line, `{a,b}` for a or b, and `@name` within
braces for the words of the row that starts with it. A reading `a/b` says that both are right.

    辛 から {カレー,キムチ}が_{@i}

Each context is an example alone. It also labels the raw sentences that have it, where the longest
context wins.
"""

import random
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from kotowari._readings.training.labels import PartialLabel

_SOURCE = Path(__file__).with_suffix(".txt")
_PART = re.compile(r"\{([^}]*)\}|([^{]+)")
_KANJI = "[一-鿿々]"
_WORD_LETTER = "[一-鿿々ァ-ー0-9０-９A-Za-z]"
_PASSES = 2  # over the longest list of a context, with other choices from the rest
_LEAD_INS = ("", "", "でも", "やっぱり", "あと、", "それで")  # or a line's start would be a context
_MOST_SENTENCES = 12  # for one wording of a context


class Context(NamedTuple):
    spelling: str
    reading: str
    before: list[list[str]]  # for each part, its choices
    after: list[list[str]]


def _parts(pattern: str, lists: dict[str, list[str]]) -> list[list[str]]:
    return [
        [plain] if plain else [*chain.from_iterable(lists.get(c, [c]) for c in braced.split(","))]
        for braced, plain in _PART.findall(pattern)
    ]


def read_contexts(path: Path = _SOURCE) -> list[Context]:
    lists: dict[str, list[str]] = {}
    contexts = []
    for first, *rest in filter(None, map(str.split, path.read_text("utf-8").splitlines())):
        if first.startswith("@"):
            lists[first] = rest
        elif first != "#":
            reading, *patterns = rest
            for before, after in (pattern.split("_") for pattern in patterns):
                contexts.append(
                    Context(first, reading, _parts(before, lists), _parts(after, lists))
                )
    return contexts


def phrases(contexts: Iterable[Context]) -> Iterator[PartialLabel]:
    """Every choice is in some phrase. All their combinations would be too many."""
    generator = random.Random(0)
    for spelling, reading, before, after in contexts:
        worded = set()
        for _ in range(_PASSES):
            parts = [generator.sample(each, len(each)) for each in (*before, *after)]
            for at in range(max(map(len, parts), default=0)):
                words = [each[at % len(each)].removeprefix("^") for each in parts]
                worded.add(("".join(words[: len(before)]), "".join(words[len(before) :])))
        for left, right in sorted(worded):
            left = generator.choice(_LEAD_INS) * (before != [["^"]]) + left
            yield PartialLabel(left + spelling + right, len(left), len(left + spelling), reading)


def _expression(context: Context) -> re.Pattern[str]:
    """A side that the context leaves open may have no letter that would make another word."""

    def side(parts: list[list[str]]) -> str:
        choices = (sorted(each, key=len, reverse=True) for each in parts)
        return "".join(f"(?:{'|'.join(map(re.escape, each))})" for each in choices)

    before = side(context.before).replace(r"\^", "^") or f"(?<!{_WORD_LETTER})"
    return re.compile(f"{before}({context.spelling}){side(context.after) or f'(?!{_KANJI})'}")


class ContextFinder:
    def __init__(self, contexts: Iterable[Context]) -> None:
        self._by_letter = defaultdict(list)
        for context in contexts:
            self._by_letter[context.spelling[0]].append((_expression(context), context.reading))

    def find(self, text: str) -> list[tuple[str, PartialLabel]]:
        """The labels of `text`, each with the wording that gave it."""
        found: dict[int, tuple[str, PartialLabel]] = {}
        for letter in sorted(self._by_letter.keys() & set(text)):
            for expression, reading in self._by_letter[letter]:
                for match in expression.finditer(text):
                    start, end = match.span(1)
                    if start not in found or len(match[0]) >= len(found[start][0]):
                        found[start] = match[0], PartialLabel(text, start, end, reading)
        return list(found.values())

    def sentences(self, lines: Iterable[str]) -> Iterator[PartialLabel]:
        counts = Counter[str]()
        for line in lines:
            for wording, label in self.find(line):
                counts[wording] += 1
                if counts[wording] <= _MOST_SENTENCES:
                    yield label

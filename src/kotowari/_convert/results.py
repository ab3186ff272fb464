"""What conversion returns: candidates and their segments, as an input method needs them."""

from collections.abc import Sequence
from copy import copy
from functools import cached_property
from itertools import pairwise
from typing import Any

from kotowari._convert.conversion import Conversion
from kotowari._convert.listing import joined_text
from kotowari._convert.words import ConvertedWord
from kotowari._lm.ngram_table import COST_PER_NAT


class Segment:
    """A part of a `Candidate` that is chosen as a whole: a content word with its particles.

    Segments come from `Candidate.segments`, and are not made directly. To accept one of a
    segment's `alternatives`, convert again with its span in `fixed`.

    Attributes:
        text: Its part of the result.
        reading: Its part of the input.
        start, end: Its offsets in `Candidate.reading`.
        alternatives: Other ways to write it.

    Example:
        >>> ja = kotowari.load("ja")
        >>> segment = ja.convert("はしをわたる")[0].segments[0]
        >>> segment
        Segment('橋を', 0, 3)
        >>> ja.convert("はしをわたる", fixed={(segment.start, segment.end): "端を"})[0].text
        '端を渡る'
    """

    __module__ = "kotowari"

    def __init__(
        self, conversion: Conversion, words: list[ConvertedWord], first: int, stop: int
    ) -> None:
        self._conversion = conversion
        self._words = words  # of a whole candidate
        self._first, self._stop = first, stop
        self._alternatives: list[str] | None = None

    @property
    def text(self) -> str:
        """This segment's part of `Candidate.text`.

        Example:
            >>> best = kotowari.load("ja").convert("はしをわたる")[0]
            >>> [segment.text for segment in best.segments]
            ['橋を', '渡る']
        """
        words = self._words[self._first : self._stop]
        return joined_text(self._conversion.typed, words, self.start, self.end)

    @property
    def reading(self) -> str:
        """This segment's part of the input: `candidate.reading[start:end]`.

        Example:
            >>> best = kotowari.load("ja").convert("はしをわたる")[0]
            >>> [segment.reading for segment in best.segments]
            ['はしを', 'わたる']
        """
        return self._conversion.typed[self.start : self.end]

    @property
    def start(self) -> int:
        """The offset of this segment's first character in `Candidate.reading`.

        Example:
            >>> best = kotowari.load("ja").convert("はしをわたる")[0]
            >>> [segment.start for segment in best.segments]
            [0, 3]
        """
        return self._words[self._first].start

    @property
    def end(self) -> int:
        """The offset just past this segment's last character in `Candidate.reading`.

        White space that follows is part of no segment.

        Example:
            >>> best = kotowari.load("ja").convert("はしを わたる")[0]
            >>> [(segment.start, segment.end) for segment in best.segments]
            [(0, 3), (4, 7)]
        """
        return self._words[self._stop - 1].end

    @property
    def alternatives(self) -> list[str]:
        """Texts for this segment while its neighbours stay as they are, with no repeats.

        Its own text comes first. Then come real words from the best down, every dictionary word
        of its reading among them, and then single kanji, symbols, emoji and emoticons. Plain
        hiragana and katakana are always there. The first use runs a search, which takes two words
        on each side as context.

        Example:
            >>> segment = kotowari.load("ja").convert("はしをわたる")[0].segments[0]
            >>> segment.alternatives[:3]
            ['橋を', '端を', '箸を']
            >>> "ハシヲ" in segment.alternatives
            True
        """
        if self._alternatives is None:
            texts = self._conversion.alternatives(self._words, self._first, self._stop)
            self._alternatives = list(dict.fromkeys([self.text, *texts]))
        return self._alternatives

    def __repr__(self) -> str:
        return f"Segment({self.text!r}, {self.start}, {self.end})"


class Candidate:
    """One way to write a whole input. `str(candidate)` is its text.

    Candidates come from `Analyzer.convert` and `Analyzer.rescore`, and are not made directly.

    Attributes:
        text: The result.
        reading: The input, into which all offsets point.
        score: Higher is better, among the candidates for one input.
        segments: The parts that an input method lets its user change one by one.

    Example:
        >>> best, second = kotowari.load("ja").convert("かみをきる", n=2)
        >>> best.text, second.text
        ('髪を切る', '紙を切る')
        >>> best.segments
        [Segment('髪を', 0, 3), Segment('切る', 3, 5)]
    """

    __module__ = "kotowari"

    def __init__(self, conversion: Conversion, cost: int, words: list[ConvertedWord]) -> None:
        self._conversion = conversion
        self._typed = conversion.typed
        self._cost = cost
        self._words = words

    @property
    def text(self) -> str:
        """The converted text. What is not kana passes through, white space too.

        Example:
            >>> kotowari.load("ja").convert("ぱそこんで123かい")[0].text
            'パソコンで123回'
        """
        return joined_text(self._typed, self._words, 0, len(self._typed))

    @property
    def reading(self) -> str:
        """The input as it was given, or as kana if it was romaji. All offsets point into it.

        Example:
            >>> kotowari.load("ja").convert("hashiwowataru", romaji=True)[0].reading
            'はしをわたる'
        """
        return self._typed

    @cached_property
    def score(self) -> float:
        """How good this candidate is, on the scale of a natural logarithm. Higher is better.

        It compares the candidates for one input, and is not a normalised probability. For the
        probability of a text, see `Analyzer.score`.

        Example:
            >>> best, second = kotowari.load("ja").convert("はしをわたる", n=2)
            >>> best.score > second.score
            True
        """
        return -self._cost / COST_PER_NAT

    @cached_property
    def segments(self) -> list[Segment]:
        """A `Segment` for each content word with its particles, from the left.

        A segment also ends at white space and at each offset in `edges`, and a span in `fixed` is
        never divided. An empty input has no segments.

        Example:
            >>> ja = kotowari.load("ja")
            >>> [s.reading for s in ja.convert("きょうはいしゃにいった")[0].segments]
            ['きょうは', 'いしゃに', 'いった']
            >>> [s.reading for s in ja.convert("きょうはいしゃにいった", edges=[3])[0].segments]
            ['きょう', 'はいしゃに', 'いった']
        """
        conversion, words = self._conversion, self._words
        shared = conversion.segments
        segments = []
        for first, stop in pairwise([*conversion.segment_starts(words), len(words)]):
            key = tuple(words[first:stop])
            if key not in shared:
                shared[key] = Segment(conversion, words, first, stop)
            segments.append(shared[key])
        return segments

    def _with_score(self, score: float) -> "Candidate":
        other = copy(self)
        other.score = score
        return other

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"Candidate({self.text!r}, score={self.score:.2f})"


def candidate_fields(candidates: Sequence[Candidate], alternatives: bool = True) -> dict[str, Any]:
    """The candidates for one input, as JSON has them."""
    names = ["text", "reading", "start", "end"]
    if alternatives:
        names.append("alternatives")
    rows = [
        {
            "text": candidate.text,
            "score": round(candidate.score, 4),
            "segments": [{name: getattr(s, name) for name in names} for s in candidate.segments],
        }
        for candidate in candidates
    ]
    return {"reading": candidates[0].reading, "candidates": rows}

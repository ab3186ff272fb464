"""The filter that keeps only sentences whose analysis can be trusted to teach a new word."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import log
from tempfile import TemporaryFile

from kotowari._analyzer import Analyzer
from kotowari._doc.doc import Doc, Span
from kotowari._errors import FileError
from kotowari._text.folding import fold
from kotowari._text.numerals import starts_number

_MAX_WORDS = 1 << 21  # counted at once; past that, the rarer half is forgotten


@dataclass(frozen=True, kw_only=True)
class ConfidenceFilter:
    """A sentence must pass every test that is not None. The defaults are the published ones."""

    __module__ = "kotowari"

    unknown_words: int | None = 1  # it has exactly this many, numerals aside
    min_count: int | None = 5  # each of them occurs this often in the text
    max_bits: float | None = 4.0  # a character
    min_lead: float | None = 0.5  # bits a character, of the best analysis over the second


def confident_sentences(
    analyzer: Analyzer, sentences: Iterable[Doc | Span], limits: ConfidenceFilter
) -> Iterator[Doc]:
    """Counts come from the whole text, so hopeful sentences wait in a temporary file."""
    counts: Counter[str] = Counter()
    try:
        with TemporaryFile("w+", encoding="utf-8", newline="\n") as waiting:
            for sentence in sentences:
                unknown = _unknown_words(sentence)
                counts.update(unknown)
                if len(counts) > _MAX_WORDS:
                    counts = Counter(dict(counts.most_common(_MAX_WORDS // 2)))
                if limits.unknown_words in (None, len(unknown)):
                    waiting.write(sentence.text + "\n")
            waiting.seek(0)
            for line in waiting:
                doc = analyzer(line.rstrip("\n"))
                is_frequent = all(counts[w] >= (limits.min_count or 0) for w in _unknown_words(doc))
                if is_frequent and _is_sure(analyzer, doc, limits):
                    yield doc
    except OSError as error:
        raise FileError("a temporary file", error) from None


def _unknown_words(tokens: Doc | Span) -> list[str]:
    return [fold(t.surface) for t in tokens if t.is_unknown and not starts_number(t.surface[0])]


def _is_sure(analyzer: Analyzer, doc: Doc, limits: ConfidenceFilter) -> bool:
    def bits(doc: Doc) -> float:
        nats = (
            doc.score if analyzer._is_generative else analyzer._parts.converter.log_probability(doc)
        )
        return -nats / log(2) / (len(doc.text) + 1)

    if limits.max_bits is not None and bits(doc) >= limits.max_bits:
        return False
    rivals = analyzer.nbest(doc.text, 2)[1:] if limits.min_lead is not None else []
    return all(bits(rival) - bits(doc) > (limits.min_lead or 0) for rival in rivals)

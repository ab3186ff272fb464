"""The filter that keeps only the sentences whose analysis is safe to learn a new word from."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import log
from tempfile import TemporaryFile

from kotowari._components import Components
from kotowari._doc.doc import Doc, Span
from kotowari._errors import FileError
from kotowari._text.folding import fold
from kotowari._text.numerals import starts_number

_MAX_WORDS = 1 << 21  # counted at once; past that, the rarer half is forgotten


@dataclass(frozen=True, kw_only=True)
class ConfidenceFilter:
    """Which sentences `adapt` counts: those that pass every test that is not None.

    The defaults are the published ones.

    Args:
        unknown_words: The sentence has exactly this many, numerals aside.
        min_count: Each of them occurs at least this often in the text.
        max_bits: Its best analysis takes under this many bits a character.
        min_lead: That analysis leads the second by over this many bits a character.

    >>> kotowari.ConfidenceFilter(min_count=2, min_lead=None)
    ConfidenceFilter(unknown_words=1, min_count=2, max_bits=4.0, min_lead=None)
    """

    __module__ = "kotowari"

    unknown_words: int | None = 1
    min_count: int | None = 5
    max_bits: float | None = 4.0
    min_lead: float | None = 0.5


def confident_sentences(
    components: Components, sentences: Iterable[Doc | Span], limits: ConfidenceFilter
) -> Iterator[Doc]:
    """Counts come from the whole text, so candidate sentences wait in a temporary file."""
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
                doc = components.tagger.one(line.rstrip("\n"))
                is_frequent = all(counts[w] >= (limits.min_count or 0) for w in _unknown_words(doc))
                if is_frequent and _is_confident(components, doc, limits):
                    yield doc
    except OSError as error:
        raise FileError("a temporary file", error) from None


def _unknown_words(tokens: Doc | Span) -> list[str]:
    return [fold(t.surface) for t in tokens if t.is_unknown and not starts_number(t.surface[0])]


def _is_confident(components: Components, doc: Doc, limits: ConfidenceFilter) -> bool:
    def bits(doc: Doc) -> float:
        nats = doc.score if components.is_generative else components.converter.log_probability(doc)
        return -nats / log(2) / (len(doc.text) + 1)

    if limits.max_bits is not None and bits(doc) >= limits.max_bits:
        return False
    rivals = components.tagger.nbest(doc.text, 2)[1:] if limits.min_lead is not None else []
    return all(bits(rival) - bits(doc) > (limits.min_lead or 0) for rival in rivals)

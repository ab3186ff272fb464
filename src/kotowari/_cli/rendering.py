"""Turns a batch of lines into output. It pickles, so threads and cluster workers can share it."""

import threading
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from kotowari._analyzer import Analyzer, components_of
from kotowari._doc.doc import Doc, Span
from kotowari._doc.token_cache import TokenCache
from kotowari._doc.token_map import TokenMap, uncached
from kotowari._doc.wrapped import over_original
from kotowari._formats.output import WRITERS, Record
from kotowari._formats.token_lines import TokenLines
from kotowari._text.romanization import RomajiStyle
from kotowari._text.unwrapping import Unwrapped


class Rendered(NamedTuple):
    """One record, but for its heading: that has a number, which depends on the batches before."""

    rank: int | None
    is_accepted: bool
    body: bytes


@dataclass
class Renderer:
    analyzer: Analyzer
    format_name: str
    parses: bool
    lines: bool
    words: bool
    retags: bool
    nbest: int | None = None
    kunrei: bool = False
    macrons: bool = True
    unwrap: bool = False  # each of the lines is a paragraph, with its line breaks

    def __call__(self, lines: list[str]) -> bytes | list[Rendered]:
        components = components_of(self.analyzer)
        writer = WRITERS[self.format_name]
        may_reject = not components.tags[-1].name  # the empty tag of a sentence with no path
        if not (self.nbest or may_reject or self.words or self.retags):
            if self.format_name == "wakati":
                return components.tagger.spaced_lines(self._joined(lines), self.lines)
            if writer.token_line:
                return self._token_lines.write(self._docs(self._joined(lines)))
        records = []
        style = RomajiStyle(self.kunrei, self.macrons)
        units: Iterable[Sequence[Doc | Span]] = self.analyses(lines, writer.splits_sentences)
        each: TokenMap = uncached
        # Remade Docs have no keys, and the N-best lists of a whole batch may not fit in memory.
        if not (self.retags or self._keeps_breaks or self.nbest):
            units = list(units)
            each = self._cached_map(units)
        for analyses in units:
            for place, tokens in enumerate(analyses, 1):
                rank = place if self.nbest else None
                is_accepted = not may_reject or all(token.tag for token in tokens)
                record = Record(
                    tokens, components.scheme, rank, style, components.multiword_tags, each
                )
                body = writer.write(record)
                records.append(Rendered(rank, is_accepted, body.encode(errors="backslashreplace")))
        return records

    def _cached_map(self, units: list[Sequence[Doc | Span]]) -> TokenMap:
        from kotowari._doc.dependence import dependence_of

        if not hasattr(self._of_thread, "cache"):
            self._of_thread.cache = TokenCache(dependence_of)
        cache: TokenCache = self._of_thread.cache
        cache.read(list({id(each[0]._doc): each[0]._doc for each, *_ in units if each}.values()))
        return cache.map

    @cached_property
    def _of_thread(self) -> threading.local:
        return threading.local()

    @cached_property
    def _token_lines(self) -> TokenLines:
        writer = WRITERS[self.format_name]
        return TokenLines(writer.token_line or str, writer.ending, writer.keeps_spaces)

    def analyses(self, lines: list[str], splits: bool = True) -> Iterator[Sequence[Doc | Span]]:
        """For each line or sentence, its analyses from the best down."""
        tagger = components_of(self.analyzer).tagger
        if self.words and self.nbest:
            return (self._parsed(tagger.tag(line.split(), self.nbest)) for line in lines)
        docs = self._docs(self._joined(lines))
        if self._keeps_breaks:
            docs = list(map(over_original, docs, map(Unwrapped, lines)))
        units: Iterable[Doc | Span] = docs
        if splits and not self.lines and not self.words:
            units = (sentence for doc in docs for sentence in doc.sentences)
        if not self.nbest:
            return ([unit] for unit in units)
        return (self._ranked(unit, self.nbest, splits or self.lines) for unit in units)

    @property
    def _keeps_breaks(self) -> bool:
        """Only JSON has offsets, and a way to write a line break."""
        return self.unwrap and self.format_name == "json"

    def _joined(self, lines: list[str]) -> list[str]:
        return [Unwrapped(line).joined for line in lines] if self.unwrap else lines

    def _ranked(self, unit: Doc | Span, n: int, as_sentence: bool) -> list[Doc]:
        tagger = components_of(self.analyzer).tagger
        if not self._keeps_breaks:
            return self._parsed(tagger.nbest(unit.text, n, as_sentence))
        source = Unwrapped(unit.text)
        docs = self._parsed(tagger.nbest(source.joined, n, as_sentence))
        return [over_original(doc, source) for doc in docs]

    def _docs(self, lines: list[str]) -> list[Doc]:
        analyzer = self.analyzer
        if self.words:
            docs = [analyzer.tag(line.split()) for line in lines]
        else:
            docs = components_of(analyzer).tagger.analyze(lines, self.lines)
        return self._parsed(analyzer.retag(docs) if self.retags else docs, self.lines or self.words)

    def _parsed(self, docs: list[Doc], as_sentences: bool = True) -> list[Doc]:
        if not self.parses:
            return docs
        parser = components_of(self.analyzer).parser
        return parser.parse_all(docs, as_sentences, keeps_tags=bool(self.nbest or self.retags))

"""Turns a batch of lines into output. It pickles, so threads and cluster workers can share it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from kotowari._analyzer import Analyzer
from kotowari._doc.doc import Doc, Span
from kotowari._formats.output import WRITERS, Record
from kotowari._formats.token_lines import TokenLines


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

    def __call__(self, lines: list[str]) -> bytes | list[Rendered]:
        writer, scheme = WRITERS[self.format_name], self.analyzer._scheme
        may_reject = not self.analyzer._tags[-1].name
        if not (self.nbest or may_reject or self.words or self.retags):
            if self.format_name == "wakati":
                return self.analyzer._tagger.spaced_lines(lines, self.lines)
            if writer.token_line:
                return self._token_lines.write(self._docs(lines))
        return [
            Rendered(
                rank if self.nbest else None,
                not may_reject or all(token.tag for token in tokens),
                writer.write(Record(tokens, scheme, rank if self.nbest else None)).encode(
                    errors="backslashreplace"
                ),
            )
            for analyses in self.analyses(lines, writer.splits_sentences)
            for rank, tokens in enumerate(analyses, 1)
        ]

    @cached_property
    def _token_lines(self) -> TokenLines:
        return TokenLines(WRITERS[self.format_name].token_line or str, "EOS\n")

    def analyses(self, lines: list[str], splits: bool = True) -> Iterator[Sequence[Doc | Span]]:
        """For each line or sentence, its analyses from the best down."""
        tagger = self.analyzer._tagger
        if self.words and self.nbest:
            return (self._parsed(tagger.tag(line.split(), self.nbest)) for line in lines)
        units: Iterable[Doc | Span]
        units = docs = self._docs(lines)
        if splits and not self.lines and not self.words:
            units = (sentence for doc in docs for sentence in doc.sentences)
        if not self.nbest:
            return ([unit] for unit in units)
        return (self._parsed(tagger.nbest(u.text, self.nbest, splits or self.lines)) for u in units)

    def _docs(self, lines: list[str]) -> list[Doc]:
        analyzer = self.analyzer
        if self.words:
            docs = [analyzer.tag(line.split()) for line in lines]
        else:
            docs = analyzer._tagger.analyze(lines, self.lines)
        return self._parsed(analyzer.retag(docs) if self.retags else docs, self.lines or self.words)

    def _parsed(self, docs: list[Doc], as_sentences: bool = True) -> list[Doc]:
        if not self.parses:
            return docs
        return [self.analyzer._parts.parser.parse(doc, as_sentences) for doc in docs]

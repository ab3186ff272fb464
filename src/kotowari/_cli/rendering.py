"""Turns a batch of lines into output. It pickles, so threads and cluster workers can share it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

from kotowari._analyzer import Analyzer, components_of
from kotowari._doc.doc import Doc, Span
from kotowari._doc.token_cache import UNCACHED, TokenCache, TokenMap
from kotowari._doc.wrapped import over_original
from kotowari._formats.output import WRITERS, Record
from kotowari._text.romanization import RomajiStyle
from kotowari._text.unwrapping import Unwrapped

# One record: its rank, whether it is accepted, and its bytes. It has no heading yet, as that has a
# number, which depends on the batches before.
Rendered = tuple[int | None, bool, bytes]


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
        writer = WRITERS[self.format_name]
        if writer.lines and not (self.nbest or self._may_reject or self.words or self.retags):
            if self.format_name == "wakati":
                tagger = components_of(self.analyzer).tagger
                return tagger.spaced_lines(self._joined(lines), self.lines)
            docs = self._docs(self._joined(lines))
            return self._cache.apply(partial(writer.lines.write, docs), docs)
        # Remade Docs have no keys, and the N-best lists of a whole batch may not fit in memory.
        if self.retags or self._keeps_breaks or self.nbest:
            return self._records(self.analyses(lines, writer.splits_sentences), UNCACHED)
        docs = self._docs(self._joined(lines))
        units = ([unit] for unit in self._units(docs, writer.splits_sentences))
        return self._cache.apply(partial(self._records, units), docs)

    def _records(self, units: Iterable[Sequence[Doc | Span]], each: TokenMap) -> list[Rendered]:
        components = components_of(self.analyzer)
        write, may_reject = WRITERS[self.format_name].write, self._may_reject
        scheme, multiword_tags = components.scheme, components.multiword_tags
        style = RomajiStyle(self.kunrei, self.macrons)
        records = []
        for analyses in units:
            for place, tokens in enumerate(analyses, 1):
                rank = place if self.nbest else None
                is_accepted = not may_reject or all(token.tag for token in tokens)
                body = write(Record(tokens, scheme, rank, style, multiword_tags, each))
                records.append((rank, is_accepted, body))
        return records

    @property
    def _may_reject(self) -> bool:
        """Whether the model has the empty tag, of a sentence with no path."""
        return not components_of(self.analyzer).tags[-1].name

    @cached_property
    def _cache(self) -> TokenCache:
        if not WRITERS[self.format_name].sees_neighbours:
            return TokenCache()
        from kotowari._doc.dependence import dependence_of

        return TokenCache(dependence_of)

    def analyses(self, lines: list[str], splits: bool = True) -> Iterator[Sequence[Doc | Span]]:
        """For each line or sentence, its analyses from the best down."""
        tagger = components_of(self.analyzer).tagger
        if self.words and self.nbest:
            return (self._parsed(tagger.tag(line.split(), self.nbest)) for line in lines)
        docs = self._docs(self._joined(lines))
        if self._keeps_breaks:
            docs = list(map(over_original, docs, map(Unwrapped, lines)))
        units = self._units(docs, splits)
        if not self.nbest:
            return ([unit] for unit in units)
        return (self._ranked(unit, self.nbest, splits or self.lines) for unit in units)

    def _units(self, docs: list[Doc], splits: bool) -> Iterable[Doc | Span]:
        if splits and not self.lines and not self.words:
            return (sentence for doc in docs for sentence in doc.sentences)
        return docs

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

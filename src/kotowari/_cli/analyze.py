"""`kotowari analyze` and `kotowari parse`."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, count
from typing import Any

import click

from kotowari._analyzer import MAX_NBEST, MAX_THREADS, Analyzer, load
from kotowari._cli import options
from kotowari._cli.console import complain, results
from kotowari._doc.doc import Doc, Span
from kotowari._doc.picture import draw_svg
from kotowari._formats.output import PICTURE, WRITERS, Record
from kotowari._text.decoding import STANDARD_INPUT, read_batches


def _shared_options(formats: Sequence[str], default: str) -> Callable[[Any], Any]:
    return options.together(
        click.argument("files", nargs=-1, metavar="[FILE]..."),
        options.model,
        options.user_dict,
        click.option("-f", "--format", "format_name", type=click.Choice(formats), help=default),
        click.option("--lines", is_flag=True, help="Each line is one sentence."),
        click.option(
            "--words", is_flag=True, help="Each line is one sentence, already split at spaces."
        ),
        click.option(
            "--global",
            "retags",
            is_flag=True,
            help="Read all the input first, and tag each unknown word from all its occurrences.",
        ),
        click.option("--threads", type=click.IntRange(1, MAX_THREADS), metavar="N", default=1),
        options.encoding,
        options.output,
    )


@click.command()
@_shared_options([*WRITERS, PICTURE], "The default is table on a terminal and mecab elsewhere.")
@click.option("--nbest", type=click.IntRange(1, MAX_NBEST), metavar="N", help="Print N analyses.")
def analyze(
    files: Sequence[str],
    model: str,
    user_dict: Sequence[str],
    format_name: str | None,
    encoding: str | None,
    output: str | None,
    **how: Any,
) -> None:
    """Print the words, tags, lemmas and readings of FILEs or standard input."""
    name = format_name or ("table" if not output and sys.stdout.isatty() else "mecab")
    parses = name == PICTURE or WRITERS[name].needs_tree
    _Job(load(model, user_dict=user_dict), name, parses, **how).run(files, encoding, output)


@click.command()
@_shared_options(
    ["tree", "knp", "conllu", "json", PICTURE],
    "The default is tree on a terminal; elsewhere knp for JUMAN tags, or conllu.",
)
def parse(
    files: Sequence[str],
    model: str,
    user_dict: Sequence[str],
    format_name: str | None,
    encoding: str | None,
    output: str | None,
    **how: Any,
) -> None:
    """Print a dependency tree for each sentence of FILEs or standard input."""
    analyzer = load(model, user_dict=user_dict)
    for_programs = "knp" if analyzer._scheme == "juman" else "conllu"
    name = format_name or ("tree" if not output and sys.stdout.isatty() else for_programs)
    _Job(analyzer, name, True, **how).run(files, encoding, output)


def _warned(record: Record) -> Record:
    if not all(token.tag for token in record.tokens):
        complain(f"warning: record {record.number} is not accepted: the model has no path for it")
    return record


@dataclass
class _Job:
    analyzer: Analyzer
    format_name: str
    parses: bool
    lines: bool
    words: bool
    retags: bool
    threads: int
    nbest: int | None = None

    def run(self, files: Sequence[str], encoding: str | None, output: str | None) -> None:
        if self.parses:
            _ = self.analyzer._parts.parser  # refuse a model without one before waiting for input
        if self.retags and self.nbest:
            raise click.UsageError("--global gives one analysis, so it cannot go with --nbest")
        with results(output) as write:
            batches = self._records(files, encoding)
            if self.format_name == PICTURE:
                write(draw_svg(record.tokens for batch in batches for record in batch))
                return
            for batch in batches:
                write("".join(map(WRITERS[self.format_name].write, batch)))

    def _records(self, files: Sequence[str], encoding: str | None) -> Iterator[Iterator[Record]]:
        numbers, may_reject = count(1), not self.analyzer._tags[-1].name
        batches = chain.from_iterable(read_batches(f, encoding) for f in files or [STANDARD_INPUT])
        for batch in [[*chain.from_iterable(batches)]] if self.retags else batches:
            records = (
                Record(tokens, self.analyzer._scheme, number, rank if self.nbest else None)
                for analyses, number in zip(self._analyses(batch), numbers, strict=False)
                for rank, tokens in enumerate(analyses, 1)
            )
            yield map(_warned, records) if may_reject else records

    def _analyses(self, lines: list[str]) -> Iterator[Sequence[Doc | Span]]:
        """For each line or sentence, its analyses from the best down."""
        tagger = self.analyzer._tagger
        if self.words and self.nbest:
            return (self._parsed(tagger.tag(line.split(), self.nbest)) for line in lines)
        units: Iterable[Doc | Span]
        units = docs = self._docs(lines)
        splits = self.parses or WRITERS[self.format_name].splits_sentences
        if splits and not self.lines and not self.words:
            units = (sentence for doc in docs for sentence in doc.sentences)
        if not self.nbest:
            return ([unit] for unit in units)
        return (self._parsed(tagger.nbest(u.text, self.nbest, splits or self.lines)) for u in units)

    def _docs(self, lines: list[str]) -> Iterable[Doc]:
        analyzer = self.analyzer
        if not self.words and not self.retags:
            return analyzer._analyze(lines, self.threads, self.lines, self.parses)
        tagged = (analyzer.tag(line.split()) for line in lines)
        docs = list(tagged if self.words else analyzer._analyze(lines, self.threads, self.lines))
        return self._parsed(analyzer.retag(docs) if self.retags else docs, self.lines or self.words)

    def _parsed(self, docs: list[Doc], as_sentences: bool = True) -> list[Doc]:
        if not self.parses:
            return docs
        return [self.analyzer._parts.parser.parse(doc, as_sentences) for doc in docs]

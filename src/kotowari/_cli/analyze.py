"""`kotowari analyze`."""

import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count

import click

from kotowari._analyzer import MAX_NBEST, MAX_THREADS, Analyzer, load
from kotowari._cli import options
from kotowari._cli.console import complain, results
from kotowari._doc.doc import Doc, Span
from kotowari._formats.output import WRITERS, Record
from kotowari._text.decoding import STANDARD_INPUT, read_batches


@click.command()
@click.argument("files", nargs=-1, metavar="[FILE]...")
@options.model
@click.option(
    "-f",
    "--format",
    "format_name",
    type=click.Choice(list(WRITERS)),
    help="The default is table on a terminal and mecab elsewhere.",
)
@click.option("--lines", is_flag=True, help="Each line is one sentence.")
@click.option("--words", is_flag=True, help="Each line is one sentence, already split at spaces.")
@click.option("--nbest", type=click.IntRange(1, MAX_NBEST), metavar="N", help="Print N analyses.")
@click.option("--threads", type=click.IntRange(1, MAX_THREADS), metavar="N", default=1)
@options.encoding
@options.output
def analyze(
    files: Sequence[str],
    model: str,
    format_name: str | None,
    lines: bool,
    words: bool,
    nbest: int | None,
    threads: int,
    encoding: str | None,
    output: str | None,
) -> None:
    """Print the words, tags, lemmas and readings of FILEs or standard input."""
    analyzer = load(model)
    writer = WRITERS[format_name or ("table" if not output and sys.stdout.isatty() else "mecab")]
    job = _Job(analyzer, writer.splits_sentences and not lines, lines, words, nbest, threads)
    numbers, may_reject = count(1), not analyzer._tags[-1].name
    with results(output) as write:
        for file in files or [STANDARD_INPUT]:
            for batch in read_batches(file, encoding):
                records = (
                    Record(tokens, analyzer._scheme, number, rank if nbest else None)
                    for analyses, number in zip(job.analyses(batch), numbers, strict=False)
                    for rank, tokens in enumerate(analyses, 1)
                )
                write("".join(map(writer.write, map(_warned, records) if may_reject else records)))


def _warned(record: Record) -> Record:
    if not all(token.tag for token in record.tokens):
        complain(f"warning: record {record.number} is not accepted: the model has no path for it")
    return record


@dataclass
class _Job:
    analyzer: Analyzer
    splits_sentences: bool
    one_sentence_a_line: bool
    already_split: bool
    nbest: int | None
    threads: int

    def analyses(self, lines: list[str]) -> Iterator[Sequence[Doc | Span]]:
        """For each line or sentence, its analyses from the best down."""
        analyzer = self.analyzer
        if self.already_split:
            return (analyzer._tagger.tag(line.split(), self.nbest or 1) for line in lines)
        docs = analyzer._analyze(lines, self.threads, self.one_sentence_a_line)
        units: Iterator[Doc | Span] = docs
        if self.splits_sentences:
            units = (sentence for doc in docs for sentence in doc.sentences)
        if not self.nbest:
            return ([unit] for unit in units)
        is_whole = self.splits_sentences or self.one_sentence_a_line
        return (analyzer._tagger.nbest(unit.text, self.nbest, is_whole) for unit in units)

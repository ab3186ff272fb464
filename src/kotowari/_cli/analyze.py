"""`kotowari analyze` and `kotowari parse`."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import Any

import click

from kotowari._analyzer import MAX_NBEST, MAX_THREADS, Analyzer
from kotowari._cli import options
from kotowari._cli.console import complain, results, workers
from kotowari._cli.rendering import Rendered, Renderer
from kotowari._doc.picture import draw_svg
from kotowari._formats.output import PICTURE, WRITERS
from kotowari._text.batches import batched
from kotowari._text.decoding import STANDARD_INPUT, read_batches

_LEAST_SHARE_CHARS = 2000  # of a batch, for one thread


def _shared_options(formats: Sequence[str], default: str) -> Callable[[Any], Any]:
    return options.together(
        click.argument("files", nargs=-1, metavar="[FILE]..."),
        options.model,
        options.user_dict,
        click.option(
            "-f", "-O", "--format", "format_name", type=click.Choice(formats), help=default
        ),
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
        options.cluster,
        options.encoding,
        options.output,
    )


@click.command()
@_shared_options([*WRITERS, PICTURE], "The default is table on a terminal and mecab elsewhere.")
@click.option("--nbest", type=click.IntRange(1, MAX_NBEST), metavar="N", help="Print N analyses.")
def analyze(
    model: str, user_dict: Sequence[str], format_name: str | None, output: str | None, **how: Any
) -> None:
    """Print the words, tags, lemmas and readings of FILEs or standard input."""
    name = format_name or ("table" if not output and sys.stdout.isatty() else "mecab")
    parses = name == PICTURE or WRITERS[name].needs_tree
    _run(options.analyzer(model, user_dict, how["encoding"]), name, parses, output, **how)


@click.command()
@_shared_options(
    ["tree", "knp", "conllu", "json", PICTURE],
    "The default is tree on a terminal; elsewhere knp for JUMAN tags, or conllu.",
)
def parse(
    model: str, user_dict: Sequence[str], format_name: str | None, output: str | None, **how: Any
) -> None:
    """Print a dependency tree for each sentence of FILEs or standard input."""
    analyzer = options.analyzer(model, user_dict, how["encoding"])
    for_programs = "knp" if analyzer._scheme == "juman" else "conllu"
    name = format_name or ("tree" if not output and sys.stdout.isatty() else for_programs)
    _run(analyzer, name, True, output, **how)


def _run(
    analyzer: Analyzer,
    format_name: str,
    parses: bool,
    output: str | None,
    files: Sequence[str],
    encoding: str | None,
    threads: int,
    cluster: str | None,
    **how: Any,
) -> None:
    renderer = Renderer(analyzer, format_name, parses, **how)
    if parses:
        _ = analyzer._parts.parser  # refuse a model without one before waiting for input
    if renderer.retags and renderer.nbest:
        raise click.UsageError("--global gives one analysis, so it cannot go with --nbest")
    is_whole = renderer.retags or format_name == PICTURE
    if cluster and is_whole:
        raise click.UsageError("--global and svg need all the input at once, so not --cluster")
    batches = _batches(files or [STANDARD_INPUT], encoding, threads)
    if is_whole:
        batches = iter([[*chain.from_iterable(batches)]])
    with results(output) as write, workers(threads, cluster) as team:
        if format_name == PICTURE:
            write(draw_svg(chain.from_iterable(renderer.analyses(next(batches)))))
            return
        numbering = _Numbering(WRITERS[format_name].heading)
        for rendered in team.map(renderer, batches):
            write(rendered if isinstance(rendered, bytes) else numbering.joined(rendered))


def _batches(files: Sequence[str], encoding: str | None, threads: int) -> Iterator[list[str]]:
    """Threads read ahead in a file. A pipe may wait for replies, so they share each batch of it."""
    for file in files:
        may_wait = not os.path.isfile(0 if file == STANDARD_INPUT else file)
        for batch in read_batches(file, encoding):
            if threads > 1 and may_wait:
                yield from batched(
                    batch, max(sum(map(len, batch)) // (2 * threads), _LEAST_SHARE_CHARS)
                )
                yield []
            else:
                yield batch


class _Numbering:
    def __init__(self, heading: str) -> None:
        self._heading, self._number = heading, 0

    def joined(self, records: list[Rendered]) -> bytes:
        parts = []
        for rank, is_accepted, body in records:
            self._number += (rank or 1) == 1
            if not is_accepted:
                cause = "is not accepted: the model has no path for it"
                complain(f"warning: record {self._number} {cause}")
            if self._heading and body:
                parts.append(
                    f"{self._heading}{self._number}{f'-{rank}' if rank else ''}\n".encode()
                )
            parts.append(body)
        return b"".join(parts)

"""`kotowari analyze` and `kotowari parse`."""

import sys
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import Any

import click

from kotowari._analyzer import MAX_NBEST, Analyzer, components_of
from kotowari._cli import options
from kotowari._cli.console import complain, results, workers
from kotowari._cli.input_batches import input_batches, usual_threads
from kotowari._cli.rendering import Rendered, Renderer
from kotowari._formats.output import PICTURE, WRITERS
from kotowari._text.decoding import STANDARD_INPUT, read_batches
from kotowari._text.unwrapping import paragraphs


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
            "--unwrap", is_flag=True, help="Join the hard-wrapped lines of each paragraph."
        ),
        click.option(
            "--global",
            "retags",
            is_flag=True,
            help="Read all the input first, and tag each unknown word from all its occurrences.",
        ),
        click.option("--kunrei", is_flag=True, help="Romaji is Kunrei-shiki, not Hepburn."),
        click.option(
            "--macrons/--no-macrons", default=True, help="Whether romaji marks long vowels."
        ),
        options.threads,
        options.cluster,
        options.encoding,
        options.output,
    )


@click.command()
@_shared_options([*WRITERS, PICTURE], "The default is table on a terminal and mecab elsewhere.")
@click.option("--nbest", type=click.IntRange(1, MAX_NBEST), metavar="N", help="Print N analyses.")
def analyze(
    model: str,
    user_dict: Sequence[str],
    format_name: str | None,
    output: str | None,
    **settings: Any,
) -> None:
    """Print the words, tags, lemmas and readings of FILEs or standard input."""
    name = format_name or ("table" if not output and sys.stdout.isatty() else "mecab")
    parses = name == PICTURE or WRITERS[name].needs_tree
    _run(options.analyzer(model, user_dict, settings["encoding"]), name, parses, output, **settings)


@click.command()
@_shared_options(
    ["tree", "knp", "cabocha", "conllu", "json", "table", PICTURE],
    "The default is tree on a terminal; elsewhere knp for JUMAN tags, or conllu.",
)
def parse(
    model: str,
    user_dict: Sequence[str],
    format_name: str | None,
    output: str | None,
    **settings: Any,
) -> None:
    """Print a dependency tree for each sentence of FILEs or standard input."""
    analyzer = options.analyzer(model, user_dict, settings["encoding"])
    for_programs = "knp" if components_of(analyzer).scheme == "juman" else "conllu"
    name = format_name or ("tree" if not output and sys.stdout.isatty() else for_programs)
    _run(analyzer, name, True, output, **settings)


def _run(
    analyzer: Analyzer,
    format_name: str,
    parses: bool,
    output: str | None,
    files: Sequence[str],
    encoding: str | None,
    threads: int | None,
    cluster: str | None,
    **settings: Any,
) -> None:
    renderer = Renderer(analyzer, format_name, parses, **settings)
    if parses:
        _ = components_of(analyzer).parser  # refuse a model without one before waiting for input
    if renderer.retags and renderer.nbest:
        raise click.UsageError("--global gives one analysis, so it cannot go with --nbest")
    if (renderer.kunrei or not renderer.macrons) and format_name not in ("romaji", "json"):
        raise click.UsageError("--kunrei and --no-macrons go with -f romaji or -f json")
    if renderer.unwrap and (renderer.lines or renderer.words):
        raise click.UsageError("--unwrap joins lines, so it cannot go with --lines or --words")
    is_whole = renderer.retags or format_name == PICTURE
    if cluster and is_whole:
        raise click.UsageError("--global and svg need all the input at once, so not --cluster")

    def read(file: str) -> Iterator[list[str]]:
        lines = read_batches(file, encoding)
        return paragraphs(lines) if renderer.unwrap else lines

    files = files or [STANDARD_INPUT]
    threads = threads or usual_threads(files)
    batches = input_batches(files, read, threads)
    if is_whole:
        batches = iter([[*chain.from_iterable(batches)]])
    with results(output) as write, workers(threads, cluster) as pool:
        if format_name == PICTURE:
            from kotowari._doc.picture import draw_svg

            write(draw_svg(chain.from_iterable(renderer.analyses(next(batches)))))
            return
        numbering = _Numbering(WRITERS[format_name].heading)
        for rendered in pool.map(renderer, batches):
            write(rendered if isinstance(rendered, bytes) else numbering.joined(rendered))


class _Numbering:
    """Numbers the records in order, whichever worker rendered them."""

    def __init__(self, heading: str) -> None:
        self._heading = heading
        self._number = 0

    def joined(self, records: list[Rendered]) -> bytes:
        parts = []
        for rank, is_accepted, body in records:
            if rank in (None, 1):
                self._number += 1
            if not is_accepted:
                cause = "is not accepted: the model has no path for it"
                complain(f"warning: record {self._number} {cause}")
            if self._heading and body:
                parts.append(
                    f"{self._heading}{self._number}{f'-{rank}' if rank else ''}\n".encode()
                )
            parts.append(body)
        return b"".join(parts)

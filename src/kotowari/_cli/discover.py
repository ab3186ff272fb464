"""`kotowari discover`."""

import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

import click

from kotowari._analyzer import components_of
from kotowari._cli import options
from kotowari._cli.console import progress, results, workers
from kotowari._store.atomic import check_writable
from kotowari._text.decoding import STANDARD_INPUT
from kotowari._text.display import aligned

if TYPE_CHECKING:
    from kotowari._adapt.discovery import NewWord


@click.command()
@click.argument("files", nargs=-1, metavar="[FILE]...")
@options.model
@options.user_dict
@click.option(
    "--min-count",
    type=click.IntRange(1),
    default=2,
    show_default=True,
    metavar="N",
    help="Leave out words that occur less often.",
)
@click.option("--limit", type=click.IntRange(1), metavar="N", help="List only the first N.")
@options.cluster
@options.encoding
@options.output
def discover(
    files: Sequence[str],
    model: str,
    user_dict: Sequence[str],
    min_count: int,
    limit: int | None,
    cluster: str | None,
    encoding: str | None,
    output: str | None,
) -> None:
    """List the new words in FILEs: as a table on a terminal, and else as a user dictionary."""
    from kotowari._adapt.discovery import discover_in, new_words_csv
    from kotowari._adapt.raw_text import raw_batches

    analyzer = options.analyzer(model, user_dict, encoding)
    if output:
        check_writable(output, inputs=(*files, *user_dict))
    with workers(1, cluster) as pool, progress() as bar:
        batches = raw_batches(files or [STANDARD_INPUT], encoding, bar)
        words = discover_in(components_of(analyzer), batches, min_count, bar, pool)[:limit]
    with results(output) as write:
        write(_table(words) if not output and sys.stdout.isatty() else new_words_csv(words))


def _table(words: Sequence["NewWord"]) -> str:
    rows = []
    for new in words:
        tag, probability = new.tags[0]
        reading = new.reading + ("?" if new.reading_source == "guess" else "")
        example = new.examples[0]
        rows.append([new.word, f"{new.count:,}", tag, f"{probability:.2f}", reading, example])
    header = ["word", "count", "tag", "p", "reading", "example"]
    return "".join(line.rstrip(" ") + "\n" for line in aligned([header, *rows]))

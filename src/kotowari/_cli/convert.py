"""`kotowari convert`."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import click

from kotowari._analyzer import MAX_NBEST, components_of, load
from kotowari._cli import options
from kotowari._cli.console import results
from kotowari._cli.input_batches import input_batches, usual_threads
from kotowari._formats.json_text import json_line
from kotowari._text.batches import Workers
from kotowari._text.decoding import STANDARD_INPUT, read_batches

if TYPE_CHECKING:
    from kotowari._convert.results import Candidate

_RESCORED = 10  # candidates, at least


@click.command()
@click.argument("files", nargs=-1, metavar="[FILE]...")
@options.model
@options.user_dict
@click.option(
    "--nbest",
    type=click.IntRange(1, MAX_NBEST),
    default=1,
    metavar="N",
    help="Print N candidates on each line, with tabs between.",
)
@click.option("--rescore", metavar="MODEL", help="Rank the candidates again with this model too.")
@click.option("--romaji", is_flag=True, help="The input is romaji.")
@click.option("--before", default="", metavar="TEXT", help="The text to the left of each line.")
@click.option("--json", "as_json", is_flag=True, help="Print segments and their alternatives too.")
@options.threads
@options.encoding
@options.output
def convert(
    files: Sequence[str],
    model: str,
    user_dict: Sequence[str],
    nbest: int,
    rescore: str | None,
    romaji: bool,
    before: str,
    as_json: bool,
    threads: int | None,
    encoding: str | None,
    output: str | None,
) -> None:
    """Convert each line of kana in FILEs or standard input to Japanese text."""
    from kotowari._convert.converter import MAX_CHARS

    analyzer = options.analyzer(model, user_dict, encoding)
    _ = components_of(analyzer).converter  # refuse a model without one before waiting for input
    describe = _json if as_json else _plain
    rescorer = load(rescore) if rescore else None

    def candidates(line: str) -> list["Candidate"]:
        count = nbest if rescorer is None else max(nbest, _RESCORED)
        found = analyzer.convert(line, count, romaji=romaji, before=before)
        return found if rescorer is None else rescorer.rescore(found)[:nbest]

    def convert_lines(lines: list[str]) -> str:
        return "".join(describe(candidates(line)) for line in lines)

    files = files or [STANDARD_INPUT]
    threads = threads or usual_threads(files)
    batches = input_batches(
        files, partial(read_batches, encoding=encoding, max_chars=MAX_CHARS), threads
    )
    with results(output) as write:
        for converted in Workers(threads).map(convert_lines, batches):
            write(converted)


def _plain(candidates: Sequence["Candidate"]) -> str:
    if len(candidates) == 1:
        return candidates[0].text + "\n"
    return "\t".join(candidate.text.replace("\t", " ") for candidate in candidates) + "\n"


def _json(candidates: Sequence["Candidate"]) -> str:
    from kotowari._convert.results import candidate_fields

    return json_line(candidate_fields(candidates))

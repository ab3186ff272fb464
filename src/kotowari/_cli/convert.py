"""`kotowari convert`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import click

from kotowari._analyzer import MAX_NBEST, load
from kotowari._cli import options
from kotowari._cli.console import results
from kotowari._formats.output import json_line
from kotowari._text.decoding import STANDARD_INPUT, read_batches

if TYPE_CHECKING:
    from kotowari._convert.converter import Candidate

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
@click.option("--json", "as_json", is_flag=True, help="Print segments and their alternatives too.")
@options.encoding
@options.output
def convert(
    files: Sequence[str],
    model: str,
    user_dict: Sequence[str],
    nbest: int,
    rescore: str | None,
    romaji: bool,
    as_json: bool,
    encoding: str | None,
    output: str | None,
) -> None:
    """Convert each line of kana in FILEs or standard input to Japanese text."""
    from kotowari._convert.converter import MAX_CHARS

    analyzer = options.analyzer(model, user_dict, encoding)
    _ = analyzer._parts.converter  # refuse a model without one before waiting for input
    describe = _json if as_json else _plain
    judge = load(rescore) if rescore else None

    def candidates(line: str) -> list["Candidate"]:
        if judge is None:
            return analyzer.convert(line, nbest, romaji=romaji)
        return judge.rescore(analyzer.convert(line, max(nbest, _RESCORED), romaji=romaji))[:nbest]

    with results(output) as write:
        for file in files or [STANDARD_INPUT]:
            for batch in read_batches(file, encoding, max_chars=MAX_CHARS):
                write("".join(describe(candidates(line)) for line in batch))


def _plain(candidates: Sequence["Candidate"]) -> str:
    if len(candidates) == 1:
        return candidates[0].text + "\n"
    return "\t".join(candidate.text.replace("\t", " ") for candidate in candidates) + "\n"


def _json(candidates: Sequence["Candidate"]) -> str:
    from kotowari._convert.converter import candidate_fields

    return json_line(candidate_fields(candidates))

"""`kotowari evaluate`."""

from collections.abc import Iterator, Mapping
from typing import Any

import click

from kotowari._analyzer import load
from kotowari._cli import options
from kotowari._cli.console import results
from kotowari._evaluate.report import report
from kotowari._formats.corpus import read_corpus
from kotowari._formats.output import json_line
from kotowari._text.display import printable


@click.command()
@click.argument("gold")
@options.model
@click.option("--against", metavar="MODEL", help="Compare with this model, by McNemar's test.")
@options.as_json
@options.encoding
def evaluate(
    gold: str, model: str, against: str | None, as_json: bool, encoding: str | None
) -> None:
    """Measure a model against the tagged corpus GOLD."""
    analyzer = load(model)
    corpus = read_corpus(gold, encoding)
    scores = report(analyzer, corpus, load(against) if against else None)
    with results() as write:
        if as_json:
            write(json_line(scores))
        else:
            write("".join(_lines(scores)))


def _lines(scores: Mapping[str, Any], indent: str = "") -> Iterator[str]:
    for name, value in scores.items():
        if isinstance(value, dict):
            yield f"{indent}{printable(name)}\n"
            yield from _lines(value, indent + "  ")
        else:
            yield f"{indent + printable(name):<22} {'-' if value is None else value}\n"

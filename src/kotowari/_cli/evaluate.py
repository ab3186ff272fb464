"""`kotowari evaluate`."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import click

from kotowari._analyzer import load
from kotowari._cli import options
from kotowari._cli.console import results
from kotowari._formats.output import json_line
from kotowari._text.decoding import read_lines
from kotowari._text.display import printable


@click.command()
@click.argument("gold")
@options.model
@options.user_dict
@click.option("--against", metavar="MODEL", help="Compare with this model, by McNemar's test.")
@click.option("--unknown", is_flag=True, help="Measure the tagging of unknown words instead.")
@click.option("--unlabeled", metavar="FILE", help="With --unknown: more text, split at spaces.")
@options.as_json
@options.encoding
def evaluate(
    gold: str,
    model: str,
    user_dict: Sequence[str],
    against: str | None,
    unknown: bool,
    unlabeled: str | None,
    as_json: bool,
    encoding: str | None,
) -> None:
    """Measure a model against the tagged corpus GOLD."""
    from kotowari._evaluate.report import report
    from kotowari._formats.corpus import read_corpus

    analyzer = options.analyzer(model, user_dict, encoding)
    corpus = read_corpus(gold, encoding)
    if unknown or unlabeled:
        from kotowari._evaluate.unknown import score_unknown

        lines = read_lines(unlabeled, encoding) if unlabeled else ()
        docs = (analyzer.tag(line.split()) for line in lines) if unlabeled else None
        scores = score_unknown(analyzer, corpus, docs)
    else:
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

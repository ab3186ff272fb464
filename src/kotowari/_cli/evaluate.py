"""`kotowari evaluate`."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import Any

import click

from kotowari._analyzer import components_of, load
from kotowari._cli import options
from kotowari._cli.console import results
from kotowari._formats.json_text import json_line
from kotowari._text.decoding import display_name, read_lines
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
    """Measure a model against GOLD: a tagged corpus, or a list of sentences with readings."""
    from kotowari._evaluate.readings import score_readings
    from kotowari._evaluate.report import report
    from kotowari._formats.corpus import SAMPLE_LINES, corpus_of
    from kotowari._formats.reading_list import DESCRIPTION, delimiter_of, read_reading_list

    analyzer = options.analyzer(model, user_dict, encoding)
    other = components_of(load(against)) if against else None
    name, lines = display_name(gold), read_lines(gold, encoding)
    sample = list(islice(lines, SAMPLE_LINES))
    lines = chain(sample, lines)
    if delimiter := delimiter_of(sample):
        if unknown or unlabeled:
            raise click.UsageError(f"--unknown needs a tagged corpus, and {name} lists readings")
        rows = read_reading_list(lines, delimiter, name)
        scores = score_readings(components_of(analyzer), rows, other)
    elif unknown or unlabeled:
        from kotowari._evaluate.unknown import score_unknown

        texts = read_lines(unlabeled, encoding) if unlabeled else ()
        docs = (analyzer.tag(text.split()) for text in texts) if unlabeled else None
        scores = score_unknown(components_of(analyzer), corpus_of(lines, name), docs)
    else:
        scores = report(components_of(analyzer), corpus_of(lines, name, DESCRIPTION), other)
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

"""`kotowari evaluate`."""

import json

import click

from kotowari._analyzer import load
from kotowari._cli import options
from kotowari._cli.console import results
from kotowari._evaluate.analysis import score_analysis, texts_of
from kotowari._formats.corpus import read_corpus


@click.command()
@click.argument("gold")
@options.model
@options.as_json
@options.encoding
def evaluate(gold: str, model: str, as_json: bool, encoding: str | None) -> None:
    """Analyse the text of the tagged corpus GOLD, and print F1 by character span."""
    analyzer = load(model)
    corpus = read_corpus(gold, encoding)
    scores = score_analysis(corpus, analyzer.pipe(texts_of(corpus)), analyzer._scheme)
    with results() as write:
        if as_json:
            write(json.dumps(scores) + "\n")
        else:
            write("".join(f"{name:<10}{f1:7.2f}\n" for name, f1 in scores.items()))

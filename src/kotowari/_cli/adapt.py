"""`kotowari adapt`."""

from collections.abc import Sequence
from typing import Any

import click

from kotowari._analyzer import components_of
from kotowari._cli import options
from kotowari._cli.console import progress, workers


def _number_or_off(kind: type) -> Any:
    def parse(text: str) -> object:
        return text if text == "off" else kind(text)

    return parse


@click.command()
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@options.model
@options.user_dict
@click.option("-o", "--output", required=True, metavar="FILE", help="The model file to write.")
@click.option(
    "--confident", is_flag=True, help="Keep only sentences that pass the four tests below."
)
@click.option(
    "--unknown-words",
    type=_number_or_off(int),
    metavar="N|off",
    help="It has exactly N unknown words, numerals aside.  [default: 1]",
)
@click.option(
    "--min-count",
    type=_number_or_off(int),
    metavar="N|off",
    help="Each occurs N times in the text.  [default: 5]",
)
@click.option(
    "--max-bits",
    type=_number_or_off(float),
    metavar="X|off",
    help="It takes under X bits a character.  [default: 4]",
)
@click.option(
    "--min-lead",
    type=_number_or_off(float),
    metavar="X|off",
    help="Its best analysis leads by over X bits a character.  [default: 0.5]",
)
@click.option("--new-words/--no-new-words", default=True, help="Take in the words that it finds.")
@options.cluster
@options.encoding
def adapt(
    files: Sequence[str],
    model: str,
    user_dict: Sequence[str],
    output: str,
    confident: bool,
    new_words: bool,
    cluster: str | None,
    encoding: str | None,
    **tests: Any,
) -> None:
    """Learn from the raw text in FILEs, and write a new model."""
    from kotowari._adapt.adaptation import adapt_model
    from kotowari._adapt.confidence import ConfidenceFilter

    given = {name: None if v == "off" else v for name, v in tests.items() if v is not None}
    confidence_filter = ConfidenceFilter(**given) if confident or given else None
    with workers(1, cluster) as pool, progress() as bar:
        adapt_model(
            components_of(options.analyzer(model, user_dict, encoding)),
            files,
            output,
            confidence_filter,
            new_words,
            encoding,
            bar,
            pool,
        )

"""`kotowari train`."""

from collections.abc import Sequence

import click

from kotowari._cli import options
from kotowari._cli.console import progress
from kotowari._registry import METHODS


@click.command()
@click.argument("corpora", nargs=-1, required=True, metavar="CORPUS...")
@click.option("-o", "--output", required=True, metavar="FILE", help="The model file to write.")
@click.option("--method", type=click.Choice(list(METHODS)), default="linear", show_default=True)
@click.option("--dev", multiple=True, metavar="FILE", help="A corpus that picks the best epoch.")
@click.option(
    "--dict",
    "dictionaries",
    multiple=True,
    metavar="PATH",
    help="A MeCab-style CSV file, or a folder of them. May be repeated, as --dev may.",
)
@click.option("--epochs", type=int, metavar="N", help="linear: passes over the corpora.")
@click.option("--parser/--no-parser", default=None, help="linear: learn the corpora's trees too.")
@click.option("--neural", is_flag=True, help="linear: parse with a neural encoder; needs PyTorch.")
@click.option("--fast", is_flag=True, default=None, help="linear: a model without a lattice.")
@click.option("--order", type=int, metavar="N", help="ngram: the n of its n-grams.")
@click.option("--classes", type=int, metavar="N", help="ngram, tree: how many word classes.")
@click.option(
    "--weights", metavar="W", help="markov: like LLL=256,LPP=16,PPP=1, or em to fit them."
)
@click.option(
    "--guesser/--no-guesser", default=None, help="markov: guess the tags of unseen words."
)
@click.option("--coarse", metavar="FILE", help="tree: a tag and its coarse tag on each line.")
@click.option(
    "--raw", multiple=True, metavar="FILE", help="linear, tree: raw text to learn from too."
)
@click.option(
    "--usual-tags/--no-usual-tags", default=None, help="tree: let it ask what tags a word has had."
)
@click.option(
    "--lexicalise",
    type=click.Choice(["selective", "all", "none"]),
    help="structural: which words stand for themselves in a history.",
)
@click.option("--seed", type=click.IntRange(0), metavar="N", default=0, show_default=True)
@options.encoding
def train(
    corpora: Sequence[str],
    output: str,
    method: str,
    dev: Sequence[str],
    dictionaries: Sequence[str],
    seed: int,
    encoding: str | None,
    neural: bool,
    **method_options: object,
) -> None:
    """Train a model on KNP, JUMAN, CoNLL-U, bracketed or word/TAG corpora."""
    from kotowari._training import Recipe

    recipe = Recipe(
        [*corpora], method, [*dev], [*dictionaries], method_options, seed, encoding, neural
    )
    with progress() as bar:
        recipe.run(output, bar)

"""`kotowari import-mecab`."""

import click

from kotowari._cli import options
from kotowari._cli.console import progress


@click.command("import-mecab")
@click.argument("folder", metavar="DIR")
@click.option("-o", "--output", required=True, metavar="FILE", help="The model file to write.")
@options.encoding
def import_mecab(folder: str, output: str, encoding: str | None) -> None:
    """Make a model of the MeCab dictionary in DIR, which is its source or compiled."""
    from kotowari._training import import_dictionary

    with progress() as bar:
        import_dictionary(folder, output, encoding, bar)

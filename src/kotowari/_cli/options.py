"""Options that several commands share."""

from collections.abc import Callable, Sequence
from functools import reduce
from pathlib import Path
from typing import Any

import click

from kotowari._analyzer import Analyzer, load
from kotowari._errors import FileError

model = click.option(
    "-m", "--model", default="ja", show_default=True, help="A bundled model, or a model file."
)
encoding = click.option(
    "--encoding", help="The input's encoding, where it cannot be told from the bytes."
)
user_dict = click.option(
    "--user-dict", multiple=True, metavar="FILE", help="Your own words. May be repeated."
)
cluster = click.option(
    "--cluster", metavar="ADDRESS", help="A Dask scheduler, or local to start one on this machine."
)
output = click.option("-o", "--output", metavar="FILE", help="Write here, not to standard output.")
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")


def together(*decorators: Callable[[Any], Any]) -> Callable[[Any], Any]:
    return lambda command: reduce(lambda inner, outer: outer(inner), decorators[::-1], command)


def analyzer(name: str, user_dicts: Sequence[str], stated_encoding: str | None) -> Analyzer:
    """--encoding is mainly the input's, so a dictionary gets it only if it needs it."""
    found = load(name)
    for path in reversed(user_dicts):
        try:
            found = found.with_words(Path(path))
        except FileError as error:
            if not stated_encoding or "--encoding" not in str(error):
                raise
            found = found.with_words(Path(path), encoding=stated_encoding)
    return found

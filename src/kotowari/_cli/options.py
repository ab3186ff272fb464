"""Options that several commands share."""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

import click

from kotowari._analyzer import MAX_THREADS, Analyzer, load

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
threads = click.option(
    "--threads",
    type=click.IntRange(1, MAX_THREADS),
    metavar="N",
    help="The default is every core for a large file, and else 1.",
)
output = click.option("-o", "--output", metavar="FILE", help="Write here, not to standard output.")
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")


def together(*decorators: Callable[[Any], Any]) -> Callable[[Any], Any]:
    return lambda command: reduce(lambda inner, outer: outer(inner), decorators[::-1], command)


def analyzer(name: str, user_dicts: Sequence[str], stated_encoding: str | None) -> Analyzer:
    """--encoding is mainly the input's, so a dictionary gets it only if it needs it."""
    if not user_dicts:
        return load(name)
    from kotowari._formats.user_dictionary import FallbackEncoded

    return load(name).with_words(FallbackEncoded(path, stated_encoding) for path in user_dicts)

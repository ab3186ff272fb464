"""Options that several commands share."""

from collections.abc import Callable
from functools import reduce
from typing import Any

import click

model = click.option(
    "-m", "--model", default="ja", show_default=True, help="A bundled model, or a model file."
)
encoding = click.option(
    "--encoding", help="The input's encoding, if it is not UTF-8 and has no byte-order mark."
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

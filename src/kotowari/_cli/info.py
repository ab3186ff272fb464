"""`kotowari info`."""

from typing import Any

import click

from kotowari._analyzer import components_of, load
from kotowari._cli import options
from kotowari._cli.console import results
from kotowari._errors import UsageError
from kotowari._formats.json_text import json_line
from kotowari._store.model_file import ModelFile
from kotowari._text.display import printable

_FOR_THE_ENGINE = ("settings", "spaced", "tags")


@click.command()
@options.model
@click.option("--questions", is_flag=True, help="Print a decision tree's top questions instead.")
@options.as_json
def info(model: str, questions: bool, as_json: bool) -> None:
    """Check every byte of a model, and describe it."""
    file = ModelFile(components_of(load(model)).file.path)  # untrusted, even if it is bundled
    settings = file.description["settings"]
    if questions:
        if "questions" not in settings:
            raise UsageError(f"{model} has no decision tree; train one with --method tree")
        with results() as write:
            write("".join(f"{printable(str(line))}\n" for line in settings["questions"]))
        return
    components: dict[str, int] = {}
    for name, raw in file.arrays.verified().items():
        component = name.partition(".")[0]
        components[component] = components.get(component, 0) + len(raw)
    summary = {
        "file": file.path,
        "bytes": file.size,
        "format_version": file.version,
        "tags": len(file.description["tags"]),
        **{key: value for key, value in file.description.items() if key not in _FOR_THE_ENGINE},
        **{key: settings[key] for key in ("weights", "trees") if key in settings},
        "components": components,
    }
    with results() as write:
        if as_json:
            write(json_line(summary))
            return
        for key, value in summary.items():
            for at, line in enumerate(_lines(value)):
                write(f"{'' if at else printable(key):<16}{printable(line)}\n")


def _lines(value: Any) -> list[str]:
    if not isinstance(value, list):
        return [_inline(value)]
    if all(isinstance(item, str) and " " not in item for item in value):
        return [", ".join(value) or "none"]
    return [_inline(item) for item in value]


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{k} {_inline(v)}" for k, v in value.items() if v is not None)
    return f"{value:,}" if type(value) is int else str(value)

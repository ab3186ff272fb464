"""Each method is a package with `tagger.load_tagger`, and `training.train` and `OPTIONS`."""

from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

METHODS = {
    "linear": "kotowari._taggers.linear",
    "ngram": "kotowari._taggers.ngram",
    "markov": "kotowari._taggers.markov",
    "tree": "kotowari._taggers.tree",
    "structural": "kotowari._parsers.structural",
}
IMPORTED = {"mecab": "kotowari._taggers.mecab"}  # these have no `training`
# Each kind of parser is a package with `parser.load_parser`.
PARSERS = {kind: f"kotowari._parsers.{kind}" for kind in ("bunsetsu", "transition", "structural")}


def method_module(method: str, name: str) -> Any:
    """Import one module of a method, so that no other method's code is loaded."""
    return import_module(f"{(METHODS | IMPORTED)[method]}.{name}")


def import_module(path: str) -> Any:
    __import__(path)
    return sys.modules[path]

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
}


def method_module(method: str, name: str) -> Any:
    """Import one module of a method, so that no other method's code is loaded."""
    path = f"{METHODS[method]}.{name}"
    __import__(path)
    return sys.modules[path]

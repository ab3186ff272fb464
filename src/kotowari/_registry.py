"""What names stand for: the package of a method or a parser, and the file of a model."""

from __future__ import annotations

import os
import sys
from _weakref import ref

from kotowari._errors import FileError
from kotowari._store.model_file import ModelFile

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Hashable
    from typing import Any, TypeVar

    Cached = TypeVar("Cached")

# Each method is a package with `tagger.load_tagger`, and `training.train` and `OPTIONS`.
METHODS = {
    "linear": "kotowari._methods.linear",
    "ngram": "kotowari._methods.ngram",
    "markov": "kotowari._methods.markov",
    "tree": "kotowari._methods.tree",
    "structural": "kotowari._methods.structural",
}
IMPORTED = {"mecab": "kotowari._methods.mecab"}  # these have no `training`
# Each kind of parser is a package with `parser.load_parser`.
PARSERS = {
    "bunsetsu": "kotowari._parsers.bunsetsu",
    "graph": "kotowari._parsers.graph",
    "transition": "kotowari._parsers.transition",
    "structural": "kotowari._methods.structural",
}

_BUNDLED_FOLDER = os.path.join(os.path.dirname(__file__), "_models")
_SUFFIX = ".kotowari"
_FAST = {"ja-fast": "ja"}  # the same file, searched without its lattice, with a linear parser

# A mapping takes a file descriptor, so all that reads one file shares one ModelFile.
_open_files: dict[Hashable, ref[ModelFile]] = {}


def method_module(method: str, name: str) -> Any:
    """Import one module of a method, so that no other method's code is loaded."""
    return import_module(f"{(METHODS | IMPORTED)[method]}.{name}")


def import_module(path: str) -> Any:
    """As in `importlib`, which start-up does without."""
    __import__(path)
    return sys.modules[path]


def open_model(model: str | os.PathLike[str]) -> tuple[ModelFile, str]:
    """The file of a bundled name or a path, and a reference that finds it from any folder."""
    name = model if isinstance(model, str) and model in bundled_models() else None
    if name:
        path = os.path.join(_BUNDLED_FOLDER, _FAST.get(name, name) + _SUFFIX)
    else:
        path = os.fspath(model)
    try:
        status = os.stat(path)
    except FileNotFoundError:
        bundled = ", ".join(bundled_models()) or "none"
        raise FileError(path, f"no such model file, nor a bundled model ({bundled})") from None
    except OSError as error:
        raise FileError(path, error) from None

    def map_file() -> ModelFile:
        # Bundled files were checked as the package was built, like the kernels beside them.
        file = ModelFile(path, trusted=bool(name))
        if name in _FAST:
            settings = file.description["settings"]
            settings["units"] = "edges"
            settings["parser"] = settings.get("fast_parser", settings["parser"])
        if lender := _lender_of(file):
            file.lender, _ = open_model(lender)
        return file

    reference = name or os.path.abspath(path)
    key = (reference, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns)
    return weakly_cached(_open_files, key, map_file), reference


def _lender_of(file: ModelFile) -> str | None:
    """Only a bundled model lends, so that a model file never makes us open a path."""
    settings = file.description.get("settings")
    lender = settings.get("borrows_from") if isinstance(settings, dict) else None
    if lender is not None and lender not in bundled_models():
        raise FileError(file.path, f"it needs the bundled model {lender!r}; upgrade Kotowari")
    return lender


def weakly_cached(
    cache: dict[Hashable, ref[Cached]], key: Hashable, make: Callable[[], Cached]
) -> Cached:
    """The value of `key` while something still holds it, or else a new one."""
    known = cache.get(key)
    value = known() if known else None
    if value is None:
        value = make()
        cache[key] = ref(value, lambda _: cache.pop(key, None))
    return value


def bundled_models() -> list[str]:
    files = os.listdir(_BUNDLED_FOLDER) if os.path.isdir(_BUNDLED_FOLDER) else []
    names = [file.removesuffix(_SUFFIX) for file in files if file.endswith(_SUFFIX)]
    return sorted(names + [fast for fast, base in _FAST.items() if base in names])

"""Opens a dictionary's folder. A source is compiled once, into the user's cache folder."""

import hashlib
import os
import sys
from contextlib import suppress
from pathlib import Path

from kotowari._errors import FileError
from kotowari._formats import mecab_files
from kotowari._formats.mecab_files import CompiledDictionary
from kotowari._progress import Progress
from kotowari._store.arrays import Arrays
from kotowari._store.model_file import ModelFile, write_model

_LAYOUT = 1  # raise it when the same source would compile to something else


def cache_folder() -> Path:
    if os.path.isabs(chosen := os.environ.get("XDG_CACHE_HOME", "")):
        return Path(chosen, "kotowari")
    if sys.platform == "win32":
        usual = os.environ.get("LOCALAPPDATA") or "~/AppData/Local"
    else:
        usual = "~/Library/Caches" if sys.platform == "darwin" else "~/.cache"
    return Path(os.path.expanduser(usual), "kotowari")


def compiled_source(folder: str, progress: Progress) -> CompiledDictionary:
    source = Path(folder).resolve()
    copy = cache_folder() / f"mecab-{hashlib.sha256(os.fsencode(source)).hexdigest()[:16]}"
    description = {"layout": _LAYOUT, "files": _stamps(source)}
    with suppress(FileError):  # it is missing or damaged
        stored = ModelFile(str(copy), trusted=True)  # the search checks what it reads
        if stored.description == description:
            return _opened(stored.arrays, folder)
        del stored

    from kotowari._methods.mecab.compiling import compile_dictionary
    from kotowari._methods.mecab.importing import read_folder

    files = compile_dictionary(read_folder(Path(folder), None, progress), Path(folder))
    try:
        copy.parent.mkdir(parents=True, exist_ok=True)
        write_model(copy, description, files)
    except (OSError, FileError):
        progress.warn(f"{copy.parent}: cannot write there, so every run compiles the dictionary")
    return _opened(Arrays(files), folder)


def _stamps(source: Path) -> list[list[str | int]]:
    files = (file for file in sorted(source.iterdir()) if file.suffix.lower() in (".csv", ".def"))
    return [
        [file.name, status.st_size, status.st_mtime_ns, status.st_ctime_ns]
        for file in files
        for status in [file.stat()]
    ]


def _opened(files: Arrays, folder: str) -> CompiledDictionary:
    return mecab_files.compiled_from(folder, lambda name: files.get(name, "B"))

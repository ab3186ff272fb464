"""Writing a file so that it is either whole or untouched."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from kotowari._errors import FileError


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Open a temporary file that takes the place of `path` when the block succeeds."""
    name = os.fspath(path)
    target = os.path.realpath(name)
    temporary = f"{target}.{os.urandom(4).hex()}.tmp"
    try:
        if _is_device(name):
            with open(name, "wb") as stream:
                yield stream
            return
        with open(temporary, "xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(temporary, target)
    except OSError as error:
        raise FileError(name, error) from None
    finally:
        with suppress(OSError):
            os.remove(temporary)


def check_writable(
    path: str | os.PathLike[str], inputs: Iterable[str | os.PathLike[str]] = ()
) -> None:
    """Refuse a hopeless output path before a long job rather than after it."""
    name = os.fspath(path)
    folder = os.path.dirname(os.path.realpath(name))
    if os.path.realpath(name) in map(os.path.realpath, inputs):
        raise FileError(name, "is one of the inputs; name another file to write")
    if os.path.isdir(name):
        raise FileError(name, "is a folder; name a file to write")
    if not os.path.isdir(folder):
        raise FileError(name, "its folder does not exist")
    if not _is_device(name) and not os.access(folder, os.W_OK):
        raise FileError(name, "its folder is not writable")


def _is_device(name: str) -> bool:
    """Such as /dev/null or a named pipe, which must not be replaced."""
    return os.path.exists(name) and not os.path.isfile(name)

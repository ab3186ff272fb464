"""Writing a file so that it is either whole or untouched."""

import glob
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import BinaryIO

from kotowari._errors import FileError


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Open a temporary file that takes the place of `path` when the block succeeds.

    It has the permissions of the file that it replaces, and at no time any more.
    """
    name = os.fspath(path)
    target = os.path.realpath(name)
    temporary = f"{target}.{os.urandom(4).hex()}.tmp"
    try:
        if _is_device(name):
            with open(name, "wb") as stream:
                yield stream
            return
        with open(temporary, "xb", opener=partial(_create_like, target)) as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        _put_in_place(temporary, target, name)
    except OSError as error:
        raise FileError(name, error) from None
    finally:
        with suppress(OSError):
            os.remove(temporary)


def _put_in_place(temporary: str, target: str, name: str) -> None:
    """Windows will not replace a file that is mapped, as a loaded model is, but may rename it.

    If it refuses that too, the result is kept under another name: it may have taken hours.
    """
    try:
        os.replace(temporary, target)
    except PermissionError as error:
        stem = temporary.removesuffix(".tmp")
        try:
            os.rename(target, f"{stem}.old")
            try:
                os.rename(temporary, target)
            except BaseException:
                os.rename(f"{stem}.old", target)
                raise
        except OSError:
            os.rename(temporary, f"{stem}.new")
            cause = f"cannot be replaced ({error.strerror}), so the result is in {stem}.new"
            raise FileError(name, cause) from None
        _remove_old_copies(target)


def _remove_old_copies(target: str) -> None:
    """Those that are still mapped stay until the next time."""
    for old in glob.glob(f"{glob.escape(target)}.{'[0-9a-f]' * 8}.old"):
        with suppress(OSError):
            os.remove(old)


def _create_like(target: str, path: str, flags: int) -> int:
    """Create `path` with the owner, group and mode of `target`, as far as the system allows."""
    try:
        old = os.stat(target)
    except FileNotFoundError:
        return os.open(path, flags, 0o666)
    if sys.platform == "win32":  # rights come from the folder
        return os.open(path, flags, 0o666)
    mode = old.st_mode & 0o777
    # Private until its group is right: whoever opens a file keeps access after a change of mode.
    descriptor = os.open(path, flags, mode & stat.S_IRWXU)
    try:
        os.fchown(descriptor, -1, old.st_gid)
    except OSError:
        # The group is other people now, so it and the rest get only what both had.
        common = mode >> 3 & mode & stat.S_IRWXO
        mode = mode & stat.S_IRWXU | common << 3 | common
    with suppress(OSError):  # some file systems have no modes
        os.fchmod(descriptor, mode)
    with suppress(OSError):  # only root may give a file away
        os.fchown(descriptor, old.st_uid, -1)
    return descriptor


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

"""The one file format of all models. docs/model-file.md gives the layout."""

from __future__ import annotations

import mmap
import os
import stat
import sys

from kotowari._errors import FileError
from kotowari._store.arrays import Arrays, as_bytes, damaged

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping
    from typing import Any

    from kotowari._store.arrays import Buffers

MAGIC = b"KOTOWARI"
FORMAT_VERSION = 2
_NEW_IN_VERSION_2 = (".narrow", ".short_slots", ".first_tag_code")  # how arrays' names end
_PREAMBLE_BYTES = len(MAGIC) + 12  # then the version, the header's length and its checksum
_ALIGNMENT = 64
# What code meets when a description has a right checksum and a wrong shape.
MALFORMED = (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError)


def _aligned(offset: int) -> int:
    return offset + -offset % _ALIGNMENT


def write_model(
    path: str | os.PathLike[str], description: Mapping[str, Any], buffers: Buffers
) -> None:
    import json
    import zlib

    from kotowari._store.atomic import replacing

    arrays = {name: as_bytes(buffers[name]) for name in sorted(buffers)}
    directory = {}
    offset = 0
    for name, raw in arrays.items():
        directory[name] = [offset, len(raw), zlib.crc32(raw)]
        offset = _aligned(offset + len(raw))
    contents = {"description": description, "arrays": directory, "bytes": offset}
    header = json.dumps(contents, ensure_ascii=False, separators=(",", ":"), sort_keys=True)
    encoded = header.encode(errors="surrogatepass")
    # The lowest version that will do, so that earlier releases open what they can.
    version = 2 if any(name.endswith(_NEW_IN_VERSION_2) for name in arrays) else 1
    numbers = (version, len(encoded), zlib.crc32(encoded))
    preamble = MAGIC + b"".join(number.to_bytes(4, "little") for number in numbers)
    with replacing(path) as stream:
        for part in (memoryview(preamble + encoded), *arrays.values()):
            stream.write(part)
            stream.write(bytes(-len(part) % _ALIGNMENT))


class ModelFile:
    """A model file, mapped read-only.

    Each array is checked when a component first asks for it, unless the file is `trusted`.
    """

    def __init__(self, path: str, *, trusted: bool = False) -> None:
        self.path = path
        self.lender: ModelFile | None = None  # whose reader and normaliser this model borrows
        data = _map(path)
        self.size = len(data)
        self.version, length, checksum = (
            int.from_bytes(data[at : at + 4], "little")
            for at in range(len(MAGIC), _PREAMBLE_BYTES, 4)
        )
        if self.version > FORMAT_VERSION:
            raise FileError(
                path,
                f"the model has format version {self.version}, and this Kotowari reads up to "
                f"{FORMAT_VERSION}; upgrade Kotowari",
            )
        header = data[_PREAMBLE_BYTES : _PREAMBLE_BYTES + length]
        if len(header) < length:
            raise damaged(path, "cut short")
        if not trusted:
            import zlib

            if self.version < 1 or zlib.crc32(header) != checksum:
                raise damaged(path, "wrong checksum of the header")
        body = data[_aligned(_PREAMBLE_BYTES + length) :]
        try:
            contents = _parsed(str(header, "utf-8", "surrogatepass"))
            if len(body) != contents["bytes"]:
                raise damaged(path, "cut short" if len(body) < contents["bytes"] else "too long")
            self.description: dict[str, Any] = dict(contents["description"])
            buffers, checksums = {}, {}
            self.offsets: dict[str, int] = {}  # of each array, in the file
            for name, (offset, size, array_checksum) in contents["arrays"].items():
                if offset % _ALIGNMENT or not 0 <= offset <= offset + size <= len(body):
                    raise damaged(path, f"{name} lies outside the file")
                buffers[name] = body[offset : offset + size]
                checksums[name] = array_checksum
                self.offsets[name] = self.size - len(body) + offset
        except MALFORMED:
            raise damaged(path, "bad header") from None
        self.arrays = Arrays(buffers, path, None if trusted else checksums)


class _JsonSettings:
    """What the scanner reads from a JSONDecoder."""

    strict = True
    object_hook = None
    object_pairs_hook = None
    parse_float = float
    parse_int = int
    parse_constant = float


def _parsed(text: str) -> Any:
    """`json.loads`, without importing `json`: with `re`, that would be a third of start-up."""
    try:
        from _json import make_scanner

        value, end = make_scanner(_JsonSettings())(text, 0)  # type: ignore[arg-type]
        if end == len(text):
            return value
    except Exception:  # the public module will say what is wrong, if anything is
        pass
    import json

    return json.loads(text)


def _map(path: str) -> memoryview:
    if sys.byteorder != "little":
        raise FileError(path, "models are little-endian, and this machine is not")
    try:
        if not stat.S_ISREG(os.stat(path).st_mode):
            raise FileError(path, "is not a regular file, so it cannot be a model")
        with open(path, "rb") as stream:
            preamble = stream.read(_PREAMBLE_BYTES)
            if not preamble.startswith(MAGIC):
                raise FileError(path, "is not a Kotowari model")
            if len(preamble) < _PREAMBLE_BYTES:
                raise damaged(path, "cut short")
            return memoryview(mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ))
    except OSError as error:
        raise FileError(path, error) from None

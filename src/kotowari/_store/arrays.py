"""Named flat arrays: what a trainer makes, a model file holds and a kernel reads."""

from __future__ import annotations

from kotowari._errors import FileError
from kotowari._store.narrow import NarrowArray

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping
    from typing import Any, Literal, TypeAlias

    # Anything with the buffer protocol: bytes, array.array, memoryview, a NumPy array.
    Buffers: TypeAlias = Mapping[str, Any]
    ItemCode: TypeAlias = Literal["B", "h", "H", "i", "I", "Q"]
else:
    Buffers = dict
    ItemCode = str

LARGEST_STEP = 1 << 12
_NARROW_WIDTHS = {"h": (1,), "H": (1,), "I": (1, 2, 3)}


def as_bytes(buffer: Any) -> memoryview:
    view = memoryview(buffer)
    return view.cast("B") if view.nbytes else memoryview(b"")


def damaged(source: str, what: str) -> FileError:
    return FileError(source, f"the model is damaged ({what}); copy or train it again")


def prefixed(prefix: str, buffers: Buffers) -> dict[str, Any]:
    return {f"{prefix}.{name}": buffer for name, buffer in buffers.items()}


class Arrays:
    """Hands out arrays, checking each one when it is asked for.

    Arrays without `checksums` are trusted: only their lengths are checked, so opening them
    touches none of their pages.
    """

    def __init__(
        self,
        buffers: Buffers,
        source: str = "<memory>",
        checksums: Mapping[str, int] | None = None,
        prefix: str = "",
    ) -> None:
        self._buffers = buffers
        self._source = source
        self._checksums = checksums
        self._prefix = prefix
        self.untrusted = checksums is not None

    def section(self, name: str) -> Arrays:
        return Arrays(self._buffers, self._source, self._checksums, f"{self._prefix}{name}.")

    def has(self, section: str) -> bool:
        """Whether there is an array or a section of this name."""
        name, inside = self._prefix + section, f"{self._prefix}{section}."
        return name in self._buffers or any(key.startswith(inside) for key in self._buffers)

    def damage(self, name: str) -> FileError:
        return damaged(self._source, f"bad array {self._prefix}{name}")

    def require(self, condition: bool, name: str) -> None:
        if not condition:
            raise self.damage(name)

    def get(
        self, name: str, code: ItemCode, *, length: int | None = None, below: int | None = None
    ) -> memoryview:
        """The array `name`, of `length` items of the struct type `code`, each under `below`.

        One that is stored narrow is copied, which `narrow` avoids.
        """
        if self._is_narrow(name):
            return self.narrow(name, code, length=length, below=below).widened(code)
        key = self._prefix + name
        self.require(key in self._buffers, name)
        raw = as_bytes(self._buffers[key])
        if self._checksums is not None:
            import zlib

            if zlib.crc32(raw) != self._checksums[key]:
                raise damaged(self._source, f"wrong checksum of {key}")
        self.require(len(raw) % raw[:0].cast(code).itemsize == 0, name)
        values = raw.cast(code)
        self.require(length is None or len(values) == length, name)
        if self.untrusted and below is not None:
            self.require(NarrowArray(values).all_below(below), name)
        return values

    def narrow(
        self, name: str, code: ItemCode, *, length: int | None = None, below: int | None = None
    ) -> NarrowArray:
        """As `get`, for a kernel that reads the array in place however it is stored."""
        if not self._is_narrow(name):
            return NarrowArray(self.get(name, code, length=length, below=below))
        width, step = self.get(f"{name}.layout", "i", length=2)
        self.require(width in _NARROW_WIDTHS.get(code, ()) and 0 < step <= LARGEST_STEP, name)
        values = NarrowArray(self.get(f"{name}.narrow", "B"), width, step)
        self.require(length is None or len(values) == length, name)
        self.require(not self.untrusted or below is None or values.all_below(below), name)
        return values

    def _is_narrow(self, name: str) -> bool:
        key = self._prefix + name
        return key not in self._buffers and f"{key}.narrow" in self._buffers

    def offsets(self, name: str, *, into: int, rows: int | None = None) -> memoryview:
        """An array that cuts `into` items into rows: row `i` is `[offsets[i], offsets[i + 1])`."""
        values = self.get(name, "I", length=None if rows is None else rows + 1)
        self._check_offsets(NarrowArray(values), name, into)
        return values

    def narrow_offsets(self, name: str, *, into: int, rows: int | None = None) -> NarrowArray:
        values = self.narrow(name, "I", length=None if rows is None else rows + 1)
        self._check_offsets(values, name, into)
        return values

    def _check_offsets(self, values: NarrowArray, name: str, into: int) -> None:
        self.require(values.last() == into and (not self.untrusted or values.ascends()), name)

    def verified(self) -> dict[str, memoryview]:
        """Every array of this section as bytes, by its name in the section."""
        names = (key for key in self._buffers if key.startswith(self._prefix))
        short_names = (key.removeprefix(self._prefix) for key in names)
        return {name: self.get(name, "B") for name in short_names}

"""The one way in for users' files: plain or compressed, a file or a pipe, as lines of text."""

import bz2
import codecs
import gzip
import io
import lzma
import os
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from itertools import chain
from typing import Any

from kotowari._errors import FileError, UsageError
from kotowari._text.folding import MAX_CHARS

StrPath = str | os.PathLike[str]
STANDARD_INPUT = "-"

_CHUNK_BYTES = 1 << 16
_DECOMPRESSORS: dict[bytes | tuple[bytes, ...], Callable[[Any], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ\x00": lzma.open,
    tuple(b"BZh%d1AY&SY" % level for level in range(1, 10)): bz2.open,
}
_MARKED_ENCODINGS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# No valid input decodes to a lone surrogate, so one can stand for the bytes that were invalid.
_INVALID = "\udfff"
codecs.register_error("kotowari", lambda error: (_INVALID, getattr(error, "end", 0)))


class NamedBytes(os.PathLike[str]):
    """A file's content, to be read as a path would be."""

    def __init__(self, name: str, content: bytes) -> None:
        self._name, self.content = name, content

    def __fspath__(self) -> str:
        return self._name


def display_name(path: StrPath) -> str:
    return "<stdin>" if path == STANDARD_INPUT else os.fspath(path)


def read_lines(
    path: StrPath,
    encoding: str | None = None,
    on_invalid: Callable[[FileError], None] | None = None,
) -> Iterator[str]:
    return chain.from_iterable(read_batches(path, encoding, on_invalid))


def read_batches(
    path: StrPath,
    encoding: str | None = None,
    on_invalid: Callable[[FileError], None] | None = None,
    max_chars: int = MAX_CHARS,
) -> Iterator[list[str]]:
    """Lines without their ends, in batches. A batch ends wherever reading on might wait.

    A line with invalid bytes is an error. With `on_invalid` it is reported and read as empty.
    """
    name = display_name(path)
    chunks = _read_chunks(path)
    first = next(chunks, b"")
    marked = (name for mark, name in _MARKED_ENCODINGS.items() if first.startswith(mark))
    encoding = next(marked, encoding or "utf-8")
    cause = f"not valid {encoding.upper()}; name the file's encoding with --encoding"
    count = 0
    for batch in _split_lines(_decode(chain([first], chunks), encoding, name), name, max_chars):
        for at, line in enumerate(batch):
            if _INVALID in line:
                error = FileError(name, cause, count + at + 1)
                if on_invalid is None:
                    yield batch[:at]
                    raise error
                on_invalid(error)
                batch[at] = ""
            elif line.startswith("\ufeff"):  # not only the first: files get concatenated
                batch[at] = line.lstrip("\ufeff")
        count += len(batch)
        yield batch


def _read_chunks(path: StrPath) -> Iterator[bytes]:
    try:
        with ExitStack() as stack:
            stream: Any
            if path == STANDARD_INPUT:
                stream = stack.enter_context(open(sys.stdin.fileno(), "rb", closefd=False))
            elif isinstance(path, NamedBytes):
                stream = io.BufferedReader(io.BytesIO(path.content))
            else:
                stream = stack.enter_context(open(path, "rb"))
            for magic, decompress in _DECOMPRESSORS.items():
                if stream.peek(10).startswith(magic):
                    stream = stack.enter_context(decompress(stream))
                    break
            while chunk := stream.read1(_CHUNK_BYTES):
                yield chunk
    except (EOFError, gzip.BadGzipFile, lzma.LZMAError, zlib.error):
        raise FileError(display_name(path), "the compressed data is cut short or damaged") from None
    except OSError as error:
        raise FileError(display_name(path), error) from None


def _decode(chunks: Iterator[bytes], encoding: str, name: str) -> Iterator[str]:
    try:
        "".encode(encoding)  # refuses codecs that are not for text, too
        decoder = codecs.getincrementaldecoder(encoding)("kotowari")
    except LookupError:
        raise UsageError(f"unknown encoding {encoding!r}") from None
    newlines = io.IncrementalNewlineDecoder(decoder, translate=True)
    try:
        for chunk in chunks:
            yield newlines.decode(chunk)
        yield newlines.decode(b"", final=True)
    except UnicodeError as error:
        raise FileError(name, f"cannot be read as {encoding}: {error}") from None


def _split_lines(pieces: Iterator[str], name: str, max_chars: int) -> Iterator[list[str]]:
    unfinished: list[str] = []
    length = count = 0
    for piece in pieces:
        *lines, rest = piece.split("\n")
        if length + len(lines[0] if lines else rest) > max_chars:
            raise FileError(name, f"the line is over {max_chars:,} characters long", count + 1)
        if lines:
            lines[0] = "".join([*unfinished, lines[0]])
            unfinished, length, count = [], 0, count + len(lines)
            yield lines
        unfinished.append(rest)
        length += len(rest)
    if last := "".join(unfinished).lstrip("\ufeff"):
        yield [last]

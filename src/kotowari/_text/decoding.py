"""The one way in for users' files: plain or compressed, a file or a pipe, as lines of text."""

import bz2
import codecs
import gzip
import io
import lzma
import os
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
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
_ENCODING_OF_BOM = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_SUPERSETS = {"shift_jis": "cp932", "gb2312": "gb18030", "gbk": "gb18030"}
_NOT_PLAIN = re.compile(rb"[\x00\x80-\xff]|\x1b(\$[@B(]|\([IJ])")
_SAMPLE_BYTES = 1 << 15  # on each side of the first byte that is not ASCII
_ADVICE = "name the file's encoding with --encoding"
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
    count = 0
    decoder = _Decoder(encoding, name)
    for batch in _split_lines(decoder.pieces(_read_chunks(path)), name, max_chars):
        for at, line in enumerate(batch):
            if _INVALID in line:
                error = FileError(
                    name, f"not valid {str(decoder.encoding).upper()}; {_ADVICE}", count + at + 1
                )
                if on_invalid is None:
                    yield batch[:at]
                    raise error
                on_invalid(error)
                batch[at] = ""
            elif line.startswith("\ufeff"):  # not only the first: files get concatenated
                batch[at] = line.lstrip("\ufeff")
        count += len(batch)
        yield batch


def encoding_of(path: StrPath) -> str | None:
    """None if the file is all ASCII."""
    decoder = _Decoder(None, display_name(path))
    for _ in decoder.pieces(_read_chunks(path)):
        if decoder.encoding:
            break
    return decoder.encoding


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


class _Decoder:
    """Without a byte-order mark or a name, ASCII passes until other bytes show the encoding."""

    def __init__(self, encoding: str | None, name: str) -> None:
        self._name = name
        try:
            # This refuses codecs that are not for text, too.
            "".encode(encoding or "ascii")
            self.encoding = encoding and codecs.lookup(encoding).name
        except (LookupError, ValueError):
            raise UsageError(f"unknown encoding {encoding!r}") from None
        self.encoding = _SUPERSETS.get(self.encoding or "", self.encoding)
        self._lines = 0  # before the encoding was known

    def pieces(self, chunks: Iterator[bytes]) -> Iterator[str]:
        newlines = io.IncrementalNewlineDecoder(None, translate=True)
        chunk = next(chunks, b"")
        while any(bom.startswith(chunk) for bom in _ENCODING_OF_BOM) and (
            more := next(chunks, b"")
        ):
            chunk += more
        declared = (name for bom, name in _ENCODING_OF_BOM.items() if chunk.startswith(bom))
        self.encoding = next(declared, self.encoding)
        is_start = True
        while not self.encoding and chunk:
            while chunk.endswith((b"\x1b", b"\x1b$", b"\x1b(")) and (more := next(chunks, b"")):
                chunk += more
            if not (found := _NOT_PLAIN.search(chunk)):
                text = newlines.decode(chunk.decode())
                self._lines += text.count("\n")
                yield text
                chunk = next(chunks, b"")
                is_start = False
            else:
                chunk = self._detect(chunk, found.start(), chunks, is_start)
        decoder = codecs.getincrementaldecoder(self.encoding or "utf-8")("kotowari")
        try:
            for each in chain([chunk], chunks):
                yield newlines.decode(decoder.decode(each))
            yield newlines.decode(decoder.decode(b"", True), True)
        except UnicodeError as error:
            raise FileError(self._name, f"cannot be read as {self.encoding}: {error}") from None

    def _detect(self, sample: bytes, start: int, chunks: Iterator[bytes], is_start: bool) -> bytes:
        """Set the encoding, reading on only while it is ambiguous. Returns all that was read."""
        from_line = (
            0 if is_start and start < _SAMPLE_BYTES else max(sample.rfind(b"\n", 0, start), 0)
        )
        while True:
            evidence = sample[max(from_line, start - _SAMPLE_BYTES) :]
            is_enough = len(sample) - start >= _SAMPLE_BYTES
            has_line = is_enough or b"\n" in sample[start:] or b"\r" in sample[start:]
            found = _encodings_of(evidence, is_start and not from_line)
            if len(found) == 1 and has_line:
                break
            if is_enough or not (more := next(chunks, b"")):
                break
            sample += more
        if len(found) != 1:
            line = self._lines + len((sample[:start] + b".").splitlines())
            cause = (
                f"the text may be {' or '.join(map(str.upper, found))}"
                if found
                else "not valid UTF-8, nor in any other known encoding"
            )
            raise FileError(self._name, f"{cause}; {_ADVICE}", line)
        self.encoding = found[0]
        return sample


def _encodings_of(sample: bytes, may_be_wide: bool) -> list[str]:
    if b"\0" not in sample:
        if sample.isascii():
            return ["iso2022_jp_ext"]
        with suppress(UnicodeError):
            if not codecs.utf_8_decode(sample)[0].isascii():
                return ["utf-8"]
    from kotowari._text.detection import likely_encodings

    return likely_encodings(sample, may_be_wide)


def _split_lines(pieces: Iterator[str], name: str, max_chars: int) -> Iterator[list[str]]:
    unfinished: list[str] = []
    length = count = 0
    for piece in pieces:
        *lines, rest = piece.split("\n")
        if length + len(lines[0] if lines else rest) > max_chars:
            raise FileError(name, f"the line is over {max_chars:,} characters long", count + 1)
        if lines:
            lines[0] = "".join([*unfinished, lines[0]])
            count += len(lines)
            unfinished = []
            length = 0
            yield lines
        unfinished.append(rest)
        length += len(rest)
    if last := "".join(unfinished).lstrip("\ufeff"):
        yield [last]

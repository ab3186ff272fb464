"""`kotowari mecab`, which takes MeCab's own command line."""

import os
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import click

from kotowari._cli.console import results
from kotowari._errors import FileError, UsageError
from kotowari._formats.mecab_settings import read_settings
from kotowari._text.decoding import STANDARD_INPUT

if TYPE_CHECKING:
    from kotowari._cli.mecab_backends import Backend

_VERSION = "mecab of 0.996\n"  # whose behaviour this has; scripts test for it
_MAX_NBEST = 512
_REFUSED = {
    "-l": "lattice-level",
    "-a": "all-morphs",
    "-m": "marginal",
    "-M": "max-grouping-size",
    "-S": "eon-format",
    "-x": "unk-feature",
    "-P": "dump-config",
    "-C": "allocate-sentence",
    "-t": "theta",
    "-c": "cost-factor",
}
_REFUSED_SETTINGS = ("all-morphs", "marginal", "unk-feature")  # MeCab ignores the rest in a file
_KINDS = ("node", "unk", "bos", "eos", "eon")  # of format
_DEFAULT_FORMAT = rb"%m\t%H\n"
_BUILT_IN = {"wakati": [b"%m ", b"%m ", b"", rb"\n", b""], "none": [b""] * len(_KINDS)}


class _MecabCommand(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        try:
            return super().parse_args(ctx, args)
        except click.NoSuchOption as error:
            for short, name in _REFUSED.items():
                if error.option_name in (short, f"--{name}"):
                    raise click.UsageError(f"MeCab's {short} (--{name}) is not supported") from None
            raise


@click.command(cls=_MecabCommand)
@click.argument("files", nargs=-1, metavar="[FILE]...")
@click.option("-r", "--rcfile", metavar="FILE", help="A resource file, such as mecabrc.")
@click.option("-d", "--dicdir", metavar="DIR", help="A dictionary's folder, or a model.  [ja]")
@click.option("-u", "--userdic", metavar="FILE", help="User dictionaries, with commas between.")
@click.option("-O", "--output-format-type", metavar="TYPE", help="wakati, none, or one of dicrc.")
@click.option("-F", "--node-format", metavar="STR", help="The format of a word.")
@click.option("-U", "--unk-format", metavar="STR", help="The format of an unknown word.")
@click.option("-B", "--bos-format", metavar="STR", help="What begins a sentence.")
@click.option("-E", "--eos-format", metavar="STR", help="What ends a sentence.")
@click.option(
    "-N", "--nbest", type=click.IntRange(1, _MAX_NBEST), default=1, help="Print so many analyses."
)
@click.option("-p", "--partial", is_flag=True, help="The input fixes some of the words.")
@click.option("-b", "--input-buffer-size", metavar="BYTES", help="Split longer lines.  [8192]")
@click.option("-o", "--output", metavar="FILE", help="Write here, not to standard output.")
@click.option("-D", "--dictionary-info", is_flag=True, help="Describe the dictionaries and exit.")
@click.version_option("", "-v", "--version", message=_VERSION, help="Show MeCab's version.")
def mecab(files: Sequence[str], nbest: int, dictionary_info: bool, **flags: Any) -> None:
    """Stand in for the mecab command, with its flags and its output."""
    from kotowari._cli.mecab_backends import open_backend

    given = {
        name.replace("_", "-"): b"1" if value is True else os.fsencode(value)
        for name, value in flags.items()
        if value not in (None, False)
    }
    settings = {**_resource_settings(flags["rcfile"]), **given}
    backend = open_backend(_text(settings, "dicdir"))
    settings = {**backend.settings, **settings}
    for name in _REFUSED_SETTINGS:
        if settings.get(name, b"0").strip() not in (b"", b"0"):
            raise UsageError(f"MeCab's setting {name} is not supported")
    user_dicts = [path.strip() for path in _text(settings, "userdic").split(",") if path.strip()]
    backend.start(user_dicts, _templates(settings, given), settings)
    is_partial = bool(_number(settings, "partial"))
    with results(_text(settings, "output") or None) as write:
        if dictionary_info:
            write(backend.describe())
            return
        for file in files or [STANDARD_INPUT]:
            batches = backend.read(file, _number(settings, "input-buffer-size"))
            (_analyze_partial if is_partial else _analyze)(
                batches, backend, nbest, partial(_flush, backend, write)
            )


def _text(settings: Mapping[str, bytes], name: str) -> str:
    return settings.get(name, b"").decode(sys.getfilesystemencoding(), "surrogateescape").strip()


def _number(settings: Mapping[str, bytes], name: str) -> int:
    try:
        return int(_text(settings, name) or 0)
    except ValueError:
        raise UsageError(f"{name} must be a number, not {_text(settings, name)[:20]!r}") from None


def _resource_settings(path: str | None) -> dict[str, bytes]:
    if not path:
        return {}
    settings = read_settings(path)
    if "dicdir" in settings:
        folder = os.fsencode(os.path.dirname(path) or ".")
        settings["dicdir"] = settings["dicdir"].replace(b"$(rcpath)", folder)
        if not os.path.exists(settings["dicdir"].strip()):
            raise FileError(path, f"its dicdir, {_text(settings, 'dicdir')}, does not exist")
    return settings


def _templates(settings: Mapping[str, bytes], given: Mapping[str, bytes]) -> list[bytes]:
    """By kind. As in MeCab, a type of output wins over -F, even if it is only dicrc's default."""
    name = _text(settings, "output-format-type")
    if name in _BUILT_IN:
        return _BUILT_IN[name]
    if not name:
        defaults = [_DEFAULT_FORMAT, _DEFAULT_FORMAT, b"", rb"EOS\n", b""]
        found = [given.get(f"{k}-format", usual) for k, usual in zip(_KINDS, defaults, strict=True)]
    elif settings.get(f"node-format-{name}"):
        found = [settings.get(f"{kind}-format-{name}", b"") for kind in _KINDS]
    else:
        prefix = "node-format-"
        known = [*_BUILT_IN, *(k.removeprefix(prefix) for k in settings if k.startswith(prefix))]
        raise UsageError(f"-O {name} is not among the formats: {', '.join(sorted(known))}")
    if found[1] == _DEFAULT_FORMAT:
        found[1] = found[0]
    return found


def _flush(backend: "Backend", write: Callable[[bytes], None]) -> None:
    write(backend.formats.take())


def _analyze(
    batches: Iterator[list[bytes]], backend: "Backend", count: int, flush: Callable[[], None]
) -> None:
    step = _MAX_NBEST // count  # sentences, whose output is held at once
    for lines in batches:
        for first in range(0, len(lines), step):
            backend.write(lines[first : first + step], count)
            flush()


def _analyze_partial(
    batches: Iterator[list[bytes]], backend: "Backend", count: int, flush: Callable[[], None]
) -> None:
    """A line is a piece of a sentence, perhaps with a tab and a pattern. EOS or a gap ends it."""
    pieces: list[tuple[bytes, bytes | None]] = []
    for lines in batches:
        for line in lines:
            if line in (b"EOS", b""):
                backend.write_partial(pieces, count)
                flush()
                pieces = []
            else:
                text, *patterns = line.split(b"\t")
                pieces.append((text, patterns[0] if patterns else None))
    if pieces:
        backend.write_partial(pieces, count)
        flush()

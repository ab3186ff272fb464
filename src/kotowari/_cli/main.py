"""The `kotowari` command: its subcommands, and how it ends."""

import gc
import os
import signal
import sys
from collections import UserDict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NoReturn

import click

import kotowari
from kotowari._cli.console import complain, plain_warnings
from kotowari._errors import KotowariError
from kotowari._registry import import_module

# Each command is the function of its name in this module of `_cli`.
_MODULES = {
    "adapt": "adapt",
    "analyze": "analyze",
    "convert": "convert",
    "discover": "discover",
    "evaluate": "evaluate",
    "import-mecab": "import_mecab",
    "info": "info",
    "mecab": "mecab",
    "parse": "analyze",
    "serve": "serve",
    "train": "train",
}

# As a shell reports a command that the signal ended.
_INTERRUPTED = 130
_PIPE_CLOSED = 141
_TERMINATED = 143
# Commands fill caches and make few cycles. At the usual rate, searching takes up to a tenth.
_OBJECTS_PER_COLLECTION = 50_000


class _LazyCommands(UserDict[str, Any]):
    """Only the command that runs is imported."""

    def __getitem__(self, name: str) -> Any:
        module = import_module(f"kotowari._cli.{self.data[name]}")
        return getattr(module, name.replace("-", "_"))


class _Commands(click.Group):
    """Ends in our own way before Click's `main` can: it would change some of the statuses."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if args and args[0].startswith("-O"):  # as in `mecab -Owakati`
            args = ["analyze", *args]
        with _ending():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with _ending(), plain_warnings():
            super().invoke(ctx)
            sys.stdout.flush()


@click.group(
    cls=_Commands,
    commands=_LazyCommands(_MODULES),
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(kotowari.__version__, prog_name="kotowari")
def command() -> None:
    """A trainable statistical text analyser."""


def main() -> NoReturn:
    # Unwinding, rather than dying at once, removes any temporary file.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(_TERMINATED))
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    with _ending():
        # Expanding would spoil MeCab's formats, whose macros look like Windows's %variables%.
        command.main(prog_name="kotowari", windows_expand_args=sys.argv[1:2] != ["mecab"])


@contextmanager
def _ending() -> Iterator[None]:
    try:
        yield
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        sys.exit(error.exit_code)
    except click.ClickException as error:
        _fail(error.format_message(), error.exit_code)
    except KotowariError as error:
        _fail(str(error))
    except MemoryError:
        _fail("out of memory")
    except KeyboardInterrupt:
        _leave(_INTERRUPTED)
    except BrokenPipeError:
        _leave(_PIPE_CLOSED)
    except OSError as error:
        complain(f"{error.filename or '<stdout>'}: {error.strerror or error}")
        _leave(1)


def _fail(message: str, status: int = 1) -> NoReturn:
    complain(message)
    sys.exit(status)


def _leave(status: int) -> NoReturn:
    """Exit without flushing standard output or waiting for threads: either may block or fail."""
    os._exit(status)

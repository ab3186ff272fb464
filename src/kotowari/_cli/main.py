"""The `kotowari` command: its subcommands, and how it ends."""

import os
import signal
import sys
from typing import NoReturn

import click

import kotowari
from kotowari._cli.adapt import adapt
from kotowari._cli.analyze import analyze, parse
from kotowari._cli.console import complain
from kotowari._cli.convert import convert
from kotowari._cli.discover import discover
from kotowari._cli.evaluate import evaluate
from kotowari._cli.import_mecab import import_mecab
from kotowari._cli.info import info
from kotowari._cli.serve import serve
from kotowari._cli.train import train
from kotowari._errors import KotowariError

# As a shell reports a command that the signal ended.
_INTERRUPTED = 130
_PIPE_CLOSED = 141
_TERMINATED = 143


@click.group(
    commands=[analyze, parse, convert, train, discover, adapt, evaluate, import_mecab, info, serve],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(kotowari.__version__, prog_name="kotowari")
def command() -> None:
    """A trainable statistical text analyser."""


def main() -> NoReturn:
    # Unwinding, rather than dying at once, removes any temporary file.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(_TERMINATED))
    try:
        arguments = sys.argv[1:]
        if arguments and arguments[0].startswith("-O"):  # as in `mecab -Owakati`
            arguments = ["analyze", *arguments]
        with command.make_context("kotowari", arguments) as context:
            command.invoke(context)
        sys.stdout.flush()
    except click.exceptions.Exit as done:
        sys.exit(done.exit_code)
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
    sys.exit(0)


def _fail(message: str, status: int = 1) -> NoReturn:
    complain(message)
    sys.exit(status)


def _leave(status: int) -> NoReturn:
    """Exit without flushing standard output or waiting for threads: either may block or fail."""
    os._exit(status)

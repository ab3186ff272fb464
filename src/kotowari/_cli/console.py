"""Where a command's results, progress and complaints go."""

import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from typing import TYPE_CHECKING

from kotowari._errors import KotowariWarning
from kotowari._progress import Progress, Step
from kotowari._store.atomic import check_writable, replacing
from kotowari._text.batches import Workers
from kotowari._text.display import printable

if TYPE_CHECKING:
    import rich.progress


def complain(message: str) -> None:
    print(f"kotowari: {printable(message)}", file=sys.stderr, flush=True)


@contextmanager
def plain_warnings() -> Iterator[None]:
    """Show each warning as one line, without Python's file name and source."""
    with warnings.catch_warnings():
        warnings.simplefilter("always", KotowariWarning)
        warnings.showwarning = lambda message, *_, **__: complain(f"warning: {message}")
        yield


@contextmanager
def results(path: str | None = None) -> Iterator[Callable[[str | bytes], None]]:
    """A function that writes UTF-8 at once, whatever the locale, to `path` or standard output."""
    with ExitStack() as stack:
        stream = sys.stdout.buffer
        if path is not None and path != "-":
            check_writable(path)
            stream = stack.enter_context(replacing(path))

        def write(text: str | bytes) -> None:
            stream.write(
                text if isinstance(text, bytes) else text.encode(errors="backslashreplace")
            )
            stream.flush()

        yield write


def workers(threads: int, address: str | None) -> AbstractContextManager[Workers]:
    if not address:
        return nullcontext(Workers(threads))
    from kotowari._integrations.cluster import cluster

    return cluster(address)


class _QuietProgress(Progress):
    def warn(self, message: str) -> None:
        complain(f"warning: {message}")


class _Bar(_QuietProgress):
    def __init__(self, bar: "rich.progress.Progress") -> None:
        self._bar = bar

    def begin(self, stage: str) -> None:
        self._clear()
        self._bar.add_task(stage, total=None)

    def track(self, items: Iterable[Step], stage: str) -> Iterator[Step]:
        self._clear()
        yield from self._bar.track(items, description=stage)

    def note(self, message: str) -> None:
        self._bar.console.print(message, markup=False, highlight=False)

    def _clear(self) -> None:
        for task in self._bar.task_ids:
            self._bar.remove_task(task)


@contextmanager
def progress() -> Iterator[Progress]:
    """A bar on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield _QuietProgress()
        return
    import rich.console
    import rich.progress

    console = rich.console.Console(stderr=True)
    with rich.progress.Progress(console=console, transient=True, redirect_stdout=False) as bar:
        yield _Bar(bar)

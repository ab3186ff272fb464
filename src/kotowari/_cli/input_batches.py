"""Divides a command's input among threads."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence

from kotowari._text.batches import batched
from kotowari._text.decoding import STANDARD_INPUT

_MIN_THREAD_CHARS = 2000  # of a batch, for one thread
_LARGE_BYTES = 1 << 18  # with less input, threads gain less than they cost to start
_MOST_USUAL_THREADS = 16  # more would only wait for the one that writes


def _path(file: str) -> str | int:
    return 0 if file == STANDARD_INPUT else file


def usual_threads(files: Sequence[str]) -> int:
    """Every core for large files, and else one."""
    size = sum(os.path.getsize(path) for path in map(_path, files) if os.path.isfile(path))
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_USUAL_THREADS) if size >= _LARGE_BYTES else 1


def input_batches(
    files: Sequence[str], read: Callable[[str], Iterable[list[str]]], threads: int
) -> Iterator[list[str]]:
    """Threads read ahead in a file. A pipe may wait for replies, so they share each batch of it."""
    for file in files:
        may_wait = not os.path.isfile(_path(file))
        for batch in read(file):
            if threads > 1 and may_wait:
                size = max(sum(map(len, batch)) // (2 * threads), _MIN_THREAD_CHARS)
                yield from batched(batch, size)
                yield []
            else:
                yield batch

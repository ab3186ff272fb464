"""Work on batches of texts, in order and in bounded memory."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, TypeVar

    Result = TypeVar("Result")

_BATCH_CHARS = 16_384
_CHARS_PER_TEXT = 16  # what a call costs, however short its text


def batched(texts: Iterable[str], chars: int = _BATCH_CHARS) -> Iterator[list[str]]:
    batch, size = [], 0
    for text in texts:
        batch.append(text)
        size += len(text) + _CHARS_PER_TEXT
        if size >= chars:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


class Workers:
    """So many threads. A subclass runs the same work on a cluster."""

    def __init__(self, threads: int = 1) -> None:
        self.threads = threads

    def map(
        self, work: Callable[[list[str]], Result], batches: Iterable[list[str]]
    ) -> Iterator[Result]:
        """An empty batch says that the input may wait, so all results so far are given first."""
        if self.threads == 1:
            yield from map(work, filter(None, batches))
            return
        from concurrent.futures import ThreadPoolExecutor

        pool = ThreadPoolExecutor(self.threads)
        try:
            futures = (pool.submit(work, batch) if batch else None for batch in batches)
            yield from in_order(futures, 2 * self.threads)
        finally:
            pool.shutdown(wait=False, cancel_futures=True)


ONE_THREAD = Workers()


def in_order(futures: Iterable[Any], ahead: int) -> Iterator[Any]:
    """The results, while at most `ahead` futures wait. A None stands for: wait for them all."""
    pending: deque[Any] = deque()
    source = iter(futures)
    while True:
        try:
            future = next(source)
        except Exception as end:
            # What came before bad input is given, as it is without threads.
            while pending:
                yield pending.popleft().result()
            if isinstance(end, StopIteration):
                return
            raise
        if future is not None:
            pending.append(future)
        while len(pending) > (0 if future is None else ahead):
            yield pending.popleft().result()

"""Workers on a Dask cluster. The client reads and writes; workers need only the model's file."""

import logging
import pickle
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager
from functools import cached_property
from itertools import chain
from typing import Any, TypeVar

from kotowari._errors import KotowariError, needs_extra
from kotowari._text.batches import Workers, in_order

with needs_extra("cluster"):
    from distributed import Client, KilledWorker, LocalCluster
    from distributed.comm.addressing import get_address_host_port

Result = TypeVar("Result")
Work = Callable[[list[str]], Result]

_TASK_CHARS = 250_000
_TASKS_AHEAD = 3  # for each thread
_CONNECT_SECONDS = 5
_WORKER_SECONDS = 120


class _PickledWork:
    """Travels as bytes and opens inside a task, so that a missing model is that task's error."""

    def __init__(self, pickled: bytes) -> None:
        self._pickled = pickled

    @cached_property
    def function(self) -> Any:
        return pickle.loads(self._pickled)

    def __reduce__(self) -> tuple[Any, ...]:
        return _PickledWork, (self._pickled,)


def _run(work: _PickledWork, batches: bytes) -> list[Any]:
    """As lists of strings, Dask would search the lines for the names of tasks."""
    return [work.function(batch) for batch in pickle.loads(batches)]


def _grouped(batches: Iterable[list[str]]) -> Iterator[list[list[str]]]:
    group, size = [], 0
    for batch in filter(None, batches):
        group.append(batch)
        size += sum(map(len, batch)) + len(batch)
        if size >= _TASK_CHARS:
            yield group
            group, size = [], 0
    if group:
        yield group


class _Cluster(Workers):
    def __init__(self, client: Any) -> None:
        super().__init__(sum(client.nthreads().values()))
        self._client = client

    def map(self, work: Work[Result], batches: Iterable[list[str]]) -> Iterator[Result]:
        # A task, unlike scattered data, is made again if its worker dies. While a worker holds
        # it, the model stays mapped there.
        shared = self._client.submit(_PickledWork, pickle.dumps(work), pure=False)
        futures = (
            self._client.submit(_run, shared, pickle.dumps(g), pure=False)
            for g in _grouped(batches)
        )
        try:
            yield from chain.from_iterable(in_order(futures, _TASKS_AHEAD * self.threads))
        except (KilledWorker, CancelledError, ImportError) as error:
            cause = str(error).partition("\n")[0] or type(error).__name__
            raise KotowariError(f"the cluster could not finish: {cause}") from None


@contextmanager
def cluster(address: str) -> Iterator[Workers]:
    """`address` is a scheduler's, or "local" for new processes on this machine."""
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    logging.getLogger("tornado").setLevel(logging.CRITICAL)
    warnings.filterwarnings("ignore", module="distributed")
    with ExitStack() as stack:
        try:
            target: Any = address
            if address == "local":
                target = stack.enter_context(
                    LocalCluster(
                        threads_per_worker=1,
                        host="127.0.0.1",
                        dashboard_address=None,
                        silence_logs=logging.CRITICAL,
                    )
                )
            else:
                get_address_host_port(address)  # a malformed one need not wait for the time-out
            client = stack.enter_context(
                Client(target, timeout=_CONNECT_SECONDS, set_as_default=False)
            )
            client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except (OSError, ValueError, RuntimeError) as error:
            cause = str(error).partition("\n")[0]
            raise KotowariError(
                f"{address}: no Dask scheduler with workers here ({cause})"
            ) from None
        yield _Cluster(client)

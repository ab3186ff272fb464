"""What every method's trainer is given, and what it gives back."""

import gc
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from threading import Lock
from typing import Any

from kotowari._doc.tags import Tag
from kotowari._formats.corpus import Corpus
from kotowari._formats.mecab import DictionaryWord
from kotowari._progress import Progress
from kotowari._store.arrays import Buffers
from kotowari._text.decoding import StrPath, read_lines


class _Pauses:
    """The collector belongs to the process, so the pauses of all threads are counted together."""

    def __init__(self) -> None:
        self._lock = Lock()
        self._count = 0
        self._was_enabled = False

    def begin(self) -> None:
        with self._lock:
            if not self._count:
                self._was_enabled = gc.isenabled()
                gc.disable()
            self._count += 1

    def end(self) -> None:
        with self._lock:
            self._count -= 1
            if not self._count and self._was_enabled:
                gc.enable()


_PAUSES = _Pauses()


@contextmanager
def collector_paused() -> Iterator[None]:
    """Training makes millions of objects and no cycles; searching them would double its time."""
    _PAUSES.begin()
    try:
        yield
    finally:
        _PAUSES.end()


def shuffled_lines(paths: Iterable[StrPath], seed: int, encoding: str | None = None) -> list[str]:
    """Of raw text, without the blank ones."""
    import numpy as np  # `with_words` needs this module, and does without NumPy

    lines = [line for path in paths for line in read_lines(path, encoding) if line.strip()]
    return [lines[at] for at in np.random.default_rng(seed).permutation(len(lines))]


@dataclass
class Trained:
    tags: Sequence[Tag]
    settings: dict[str, Any]  # what the method's tagger needs besides its arrays
    buffers: Buffers
    # Gives each word of the corpus the tag of a model that has not seen it.
    jackknifed_tags: Callable[[], Sequence[int]] | None = None


@dataclass
class TrainingJob:
    corpus: Corpus
    dictionary: Sequence[DictionaryWord] = ()
    options: Mapping[str, Any] = field(default_factory=dict)  # every one of the method's OPTIONS
    seed: int = 0
    progress: Progress = field(default_factory=Progress)
    # Scores a model on the dev corpus, if there is one; higher is better.
    dev_score: Callable[[Trained], float] | None = None

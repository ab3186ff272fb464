"""What every method's trainer is given, and what it gives back."""

import gc
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from kotowari._doc.tags import Tag
from kotowari._formats.corpus import Corpus
from kotowari._formats.mecab import DictionaryWord
from kotowari._progress import Progress
from kotowari._store.arrays import Buffers


@contextmanager
def collector_paused() -> Iterator[None]:
    """Training makes millions of objects and no cycles; searching them would double its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@dataclass
class Trained:
    tags: Sequence[Tag]
    settings: dict[str, Any]  # what the method's tagger needs besides its arrays
    buffers: Buffers
    # Gives each word of the corpus the tag of a model that has not seen it.
    held_out_tags: Callable[[], Sequence[int]] | None = None


@dataclass
class TrainingJob:
    corpus: Corpus
    dictionary: Sequence[DictionaryWord] = ()
    options: Mapping[str, Any] = field(default_factory=dict)  # every one of the method's OPTIONS
    seed: int = 0
    progress: Progress = field(default_factory=Progress)
    # Scores a model on the dev corpus, if there is one; higher is better.
    judge: Callable[[Trained], float] | None = None

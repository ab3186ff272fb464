"""What every method's trainer is given, and what it gives back."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from kotowari._doc.tags import Tag
from kotowari._formats.corpus import Corpus
from kotowari._formats.mecab import DictionaryWord
from kotowari._progress import Progress
from kotowari._store.arrays import Buffers


@dataclass
class Trained:
    tags: Sequence[Tag]
    settings: dict[str, Any]  # what the method's tagger needs besides its arrays
    buffers: Buffers


@dataclass
class TrainingJob:
    corpus: Corpus
    dictionary: Sequence[DictionaryWord] = ()
    epochs: int | None = None
    seed: int = 0
    progress: Progress = field(default_factory=Progress)
    # Scores a model on the dev corpus, if there is one; higher is better.
    judge: Callable[[Trained], float] | None = None

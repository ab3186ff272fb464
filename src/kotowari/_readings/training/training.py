"""Trains a reader for the Docs of one tagger."""

import random
from collections.abc import Iterable, Sequence
from typing import NamedTuple, Protocol

from kotowari._doc.doc import Doc
from kotowari._doc.tags import Tag
from kotowari._lattice.tagger import Tagger
from kotowari._progress import Progress
from kotowari._readings.search import ReaderTables
from kotowari._readings.training.labels import PartialLabel
from kotowari._readings.training.learner import ReaderLearner
from kotowari._store.arrays import Arrays, Buffers

_REGULARISATION = 8.0
_NEGLIGIBLE = 0.027


class Labelled(Protocol):
    text: str

    def readings(self, start: int, end: int) -> list[str]:
        """The right readings of these characters; none if they are not labelled."""


class ReaderExample(NamedTuple):
    doc: Doc
    verdicts: bytes
    corpus: int


class ReaderTrainer:
    """`words` are the arrays of `pack_words`."""

    def __init__(self, words: Buffers, tagger: Tagger, tags: Sequence[Tag]) -> None:
        self._words = words
        self._tagger = tagger
        self._tags = tags
        self._learner = self._new_learner()

    def _new_learner(self) -> ReaderLearner:
        return ReaderLearner(ReaderTables(Arrays(self._words)), self._tags, _REGULARISATION)

    def examples(
        self, texts: Iterable[Labelled | PartialLabel], corpus: int = 0
    ) -> list[ReaderExample]:
        """Number a `corpus` whose taste in readings the model should not take on."""
        examples = []
        for labelled in texts:
            doc = self._tagger.one(labelled.text)
            if isinstance(labelled, PartialLabel):
                _, start, end, reading = labelled
                verdicts = self._learner.partial_verdicts(doc, start, end, reading.split("/"))
            else:
                verdicts = self._learner.verdicts(doc, labelled.readings)
            if any(verdicts):
                examples.append(ReaderExample(doc, verdicts, corpus))
        return examples

    def train(self, examples: Sequence[ReaderExample], epochs: int, progress: Progress) -> Buffers:
        """The arrays of a ListReader."""
        learner, generator = self._new_learner(), random.Random(0)
        for epoch in range(1, epochs + 1):
            shuffled = generator.sample(examples, len(examples))
            for example in progress.track(shuffled, f"Learning to read, epoch {epoch} of {epochs}"):
                learner.train(*example)
        return {**self._words, **learner.pack(_NEGLIGIBLE)}

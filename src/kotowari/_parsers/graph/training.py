"""Trains the encoder: word vectors and pre-training from raw text, and then the trees."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from importlib.util import find_spec
from typing import Any

import numpy as np

from kotowari._doc.tags import Tag
from kotowari._errors import UsageError
from kotowari._formats.sentence import sentence_of
from kotowari._lattice.tagger import Tagger
from kotowari._parsers.graph.examples import Example, Keys, Numbering, keys_of
from kotowari._parsers.graph.word_vectors import train_vectors
from kotowari._parsers.parser import Parser
from kotowari._parsers.trees import ParserExample
from kotowari._progress import Progress
from kotowari._store.arrays import Buffers
from kotowari._text.batches import batched

_HIDDEN = 192
_SPACED_LAYERS, _UNSPACED_LAYERS = 3, 2  # the tags of Japanese settle much of its syntax
_PRETRAINING_LENGTHS = range(4, 50)
_VECTOR_WORDS = 25_000_000


@dataclass(frozen=True)
class Schedule:
    epochs: int = 16
    pretraining: int = 8  # passes, each on as many words of raw text as the corpus has
    seed: int = 0
    checkpoint: str | None = None


def require_pytorch() -> None:
    if not find_spec("torch"):
        raise UsageError("training with --neural needs PyTorch: pip install 'kotowari[neural]'")


@dataclass
class RawText:
    """Lines in random order, with a tagger and a parser that label them."""

    lines: Sequence[str]
    tagger: Tagger
    parser: Parser

    def spelling_keys(self, tags: Sequence[Tag], progress: Progress) -> Keys:
        parts, size = [np.zeros(1, np.uint32)], 0
        for batch in progress.track(list(batched(self.lines)), "Learning word vectors"):
            docs = self.tagger.analyze(batch, True)
            ends = np.cumsum([len(doc) for doc in docs])
            parts.append(np.insert(keys_of(docs, tags)[:, 0], ends, 0))
            if (size := size + len(parts[-1])) > _VECTOR_WORDS:
                break
        return np.concatenate(parts)

    def parsed(self, words: int, part: int = 0, parts: int = 1) -> Iterator[ParserExample]:
        """About so many words, from one of `parts` shares of the lines."""
        for batch in batched(self.lines[part::parts]):
            docs = self.tagger.analyze(batch)
            docs = [d for d in docs if len(d) in _PRETRAINING_LENGTHS and len(d.sentences) == 1]
            for doc in self.parser.parse_all(docs, keeps_tags=True):
                yield doc, sentence_of(doc)
                if (words := words - len(doc)) <= 0:
                    return


@dataclass
class EncoderJob:
    """The Docs of its examples have `tags`."""

    examples: Sequence[ParserExample]
    dev: Sequence[ParserExample]
    tags: Sequence[Tag]
    is_spaced: bool
    has_bunsetsu: bool
    raw: RawText | None
    schedule: Schedule


def train_encoder(job: EncoderJob, progress: Progress) -> tuple[dict[str, Any], Buffers]:
    require_pytorch()
    from kotowari._parsers.graph.fitting import Pass, fit
    from kotowari._parsers.graph.network import Network

    schedule = job.schedule
    text = job.raw.spelling_keys(job.tags, progress) if job.raw else np.zeros(1, np.uint32)
    vectors = train_vectors(text)
    numbering = Numbering.of(job.examples, job.tags, job.has_bunsetsu, vectors.keys)
    gold = numbering.examples(job.examples)
    if not gold:
        raise UsageError("every sentence with a tree is too long for the encoder to learn from")
    words = sum(len(each.rows) for each in gold)

    def model_labelled(raw: RawText, part: int) -> list[Example]:
        return numbering.examples(list(raw.parsed(words, part, schedule.pretraining)))

    passes = []
    if job.raw:
        for at in range(schedule.pretraining):
            name = f"Pre-training, part {at + 1} of {schedule.pretraining}"
            passes.append(Pass(name, partial(model_labelled, job.raw, at), is_raw=True))
    for at in range(schedule.epochs):
        passes.append(Pass(f"Encoder, epoch {at + 1} of {schedule.epochs}", lambda: gold))
    layers = _SPACED_LAYERS if job.is_spaced else _UNSPACED_LAYERS
    network = Network(numbering, vectors, layers, _HIDDEN, schedule.seed)
    fit(network, passes, numbering.examples(job.dev), schedule.seed, schedule.checkpoint, progress)
    return network.pack()

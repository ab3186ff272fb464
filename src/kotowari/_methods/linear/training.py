"""Trains whichever of the three linear taggers suits the corpus and the options."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from kotowari._corpus.job import Trained, TrainingJob, shuffled_lines
from kotowari._doc.doc import Doc
from kotowari._doc.tags import Tag
from kotowari._errors import UsageError
from kotowari._methods.linear.boundaries.training import train_boundaries
from kotowari._methods.linear.lattice.model import LatticeModel
from kotowari._methods.linear.path_learner import PathLearner
from kotowari._methods.linear.pointwise.training import train_pointwise
from kotowari._methods.linear.spaced.model import SpacedModel
from kotowari._methods.linear.tagger import load_tagger
from kotowari._methods.linear.unspaced_corpus import UnspacedCorpus
from kotowari._store.arrays import Arrays, prefixed
from kotowari._text.batches import batched

# With fast="too" the model keeps its lattice, and `ja-fast` opens the same file another way.
OPTIONS = {"epochs": 8, "parser": True, "raw": (), "fast": False}
_EXAMPLES_PER_STEP = 500  # of the progress bar
_JACKKNIFE_FOLDS = 5
_JACKKNIFE_EPOCHS = 3
_POINTWISE_RAW_LINES = 150_000
_USED_BY_POINTWISE = ("linear.edge_weights.", "linear.second_look.", "linear.unknown_tags.")


def train(job: TrainingJob) -> Trained:
    raw = job.options.get("raw", ())
    fast = job.options.get("fast")
    if job.corpus.is_spaced:
        if raw or fast:
            raise UsageError("in the linear method, raw and fast are for text without spaces")
        return _fit(SpacedModel(job), job)
    lines = shuffled_lines(raw, job.seed)
    corpus = UnspacedCorpus(job)
    trained = _train_lattice(corpus, lines, job)
    if not fast:
        return trained
    distilled = _analysed(trained, lines[:_POINTWISE_RAW_LINES], job)
    pointwise_settings, pointwise_buffers = train_pointwise(corpus, distilled, job.seed)
    settings = {**trained.settings, "fast": pointwise_settings}
    kept = trained.buffers
    if fast != "too":
        settings["units"] = "edges"
        kept = {
            name: each
            for name, each in kept.items()
            if not name.startswith("linear.") or name.startswith(_USED_BY_POINTWISE)
        }
    buffers = {**kept, **prefixed("fast", pointwise_buffers)}
    return replace(trained, settings=settings, buffers=buffers)


def _train_lattice(corpus: UnspacedCorpus, lines: Sequence[str], job: TrainingJob) -> Trained:
    """With raw text it trains twice: the first model is distilled into the second's boundaries."""
    boundaries = train_boundaries(corpus.examples, corpus.vocabulary, job.seed, job.progress)
    if lines:
        first = _fit(LatticeModel(corpus, boundaries, job.progress), replace(job, dev_score=None))
        first.jackknifed_tags = None  # frees its lattices, which are a large part of the memory
        boundaries = train_boundaries(
            corpus.examples, corpus.vocabulary, job.seed, job.progress, _analysed(first, lines, job)
        )
        del first
    return _fit(LatticeModel(corpus, boundaries, job.progress), job)


def _analysed(model: Trained, lines: Sequence[str], job: TrainingJob) -> Iterator[Doc]:
    tagger = load_tagger(Arrays(model.buffers), model.tags, model.settings, spaced=False)
    for batch in job.progress.track(list(batched(lines)), "Learning from raw text"):
        yield from tagger.analyze(batch)


def _fit(model: SpacedModel | LatticeModel, job: TrainingJob) -> Trained:
    """With a dev corpus, the epoch that scores best on it is kept."""
    random = np.random.default_rng(job.seed)
    epochs = job.options["epochs"]
    best: Trained | None = None
    best_score = 0.0
    for epoch in range(1, epochs + 1):
        order = random.permutation(len(model.paths))
        steps = np.array_split(order, len(model.paths) // _EXAMPLES_PER_STEP + 1)
        for examples in job.progress.track(steps, f"Epoch {epoch} of {epochs}"):
            model.paths.train(examples)
        if job.dev_score:
            trained = model.compile()
            score = job.dev_score(trained)
            if best is None or score >= best_score:
                best, best_score = trained, score
    trained = model.compile() if best is None else best
    trained.jackknifed_tags = partial(_jackknifed_tags, model.paths, trained.tags, job)
    return trained


def _jackknifed_tags(paths: PathLearner, tags: Sequence[Tag], job: TrainingJob) -> list[int]:
    """Cross-validation over the lattices already built. A wrongly cut word keeps its gold tag."""
    ids = {tag.fields: at for at, tag in enumerate(tags)}
    gold = [ids[w.tag.fields] for sentence in job.corpus.sentences for *_, w in sentence.spans()]
    predicted = np.array(gold, np.uint16)
    folds = np.array(paths.folds()) % _JACKKNIFE_FOLDS
    random = np.random.default_rng(job.seed)
    for fold in job.progress.track(range(_JACKKNIFE_FOLDS), "Tagging held-out sentences"):
        if (folds != fold).any():
            paths.forget()
            for _ in range(_JACKKNIFE_EPOCHS):
                paths.train(random.permutation(np.flatnonzero(folds != fold)))
            paths.predict(np.flatnonzero(folds == fold), predicted)
    return [*map(int, predicted)]

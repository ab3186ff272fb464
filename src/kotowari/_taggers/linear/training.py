"""Trains the linear model: over words where the language has spaces, and else over letters."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from kotowari._doc.doc import Doc
from kotowari._doc.tags import Tag
from kotowari._errors import UsageError
from kotowari._store.arrays import Arrays, prefixed
from kotowari._taggers.job import Trained, TrainingJob
from kotowari._taggers.linear.edges import train_edges
from kotowari._taggers.linear.fast_training import train_fast
from kotowari._taggers.linear.letter_model import LetterCorpus, LetterModel
from kotowari._taggers.linear.paths import PathLearner
from kotowari._taggers.linear.tagger import load_tagger
from kotowari._taggers.linear.word_model import WordModel
from kotowari._text.batches import batched
from kotowari._text.decoding import read_lines

# With fast="too" the model keeps its lattice, and `ja-fast` opens the same file another way.
OPTIONS = {"epochs": 8, "parser": True, "raw": (), "fast": False}
_LESSONS_PER_STEP = 500
_HELD_OUT_PARTS = 5
_HELD_OUT_EPOCHS = 3
_LINES_FOR_FAST_TAGS = 150_000
_SHARED_WITH_FAST = ("linear.edge_weights.", "linear.second_look.", "linear.unknown_tags.")


def train(job: TrainingJob) -> Trained:
    """With raw text it trains twice: the first model teaches the second one's first pass."""
    raw, fast = job.options.get("raw", ()), job.options.get("fast")
    if job.corpus.is_spaced:
        if raw or fast:
            raise UsageError("in the linear method, raw and fast are for text without spaces")
        return _fit(WordModel(job), job)
    lines = [line for path in raw for line in read_lines(path) if line.strip()]
    lines = [lines[at] for at in np.random.default_rng(job.seed).permutation(len(lines))]
    corpus = LetterCorpus(job)
    edges = train_edges(corpus.examples, corpus.vocabulary, job.seed, job.progress)
    model = LetterModel(corpus, edges, job.progress)
    trained = _fit(model, replace(job, judge=None) if lines else job)
    if lines:
        taught = _analysed(replace(trained, held_out_tags=None), lines, job)
        del model, trained  # their lattices are a large part of the memory
        edges = train_edges(corpus.examples, corpus.vocabulary, job.seed, job.progress, taught)
        trained = _fit(LetterModel(corpus, edges, job.progress), job)
    if not fast:
        return trained
    taught = _analysed(trained, lines[:_LINES_FOR_FAST_TAGS], job)
    templates, buffers = train_fast(corpus, taught, job.seed)
    settings = {
        **trained.settings,
        "fast": templates,
        **({} if fast == "too" else {"units": "edges"}),
    }
    kept = {
        name: each
        for name, each in trained.buffers.items()
        if fast == "too" or not name.startswith("linear.") or name.startswith(_SHARED_WITH_FAST)
    }
    return replace(trained, settings=settings, buffers={**kept, **prefixed("fast", buffers)})


def _analysed(teacher: Trained, lines: Sequence[str], job: TrainingJob) -> Iterator[Doc]:
    tagger = load_tagger(Arrays(teacher.buffers), teacher.tags, teacher.settings, False)
    for batch in job.progress.track(list(batched(lines)), "Learning from raw text"):
        yield from tagger.analyze(batch)


def _fit(model: WordModel | LetterModel, job: TrainingJob) -> Trained:
    """With a dev corpus, the epoch that scores best on it is kept."""
    random = np.random.default_rng(job.seed)
    epochs = job.options["epochs"]
    best: tuple[float, Trained] | None = None
    for epoch in range(1, epochs + 1):
        order = random.permutation(len(model.paths))
        steps = np.array_split(order, len(model.paths) // _LESSONS_PER_STEP + 1)
        for lessons in job.progress.track(steps, f"Epoch {epoch} of {epochs}"):
            model.paths.teach(lessons)
        if job.judge:
            trained = model.compile()
            score = job.judge(trained)
            if best is None or score >= best[0]:
                best = score, trained
    trained = best[1] if best else model.compile()
    trained.held_out_tags = partial(_held_out_tags, model.paths, trained.tags, job)
    return trained


def _held_out_tags(paths: PathLearner, tags: Sequence[Tag], job: TrainingJob) -> list[int]:
    """Cross-validation over the lattices already built. A wrongly cut word keeps its gold tag."""
    ids = {tag.fields: at for at, tag in enumerate(tags)}
    gold = [ids[w.tag.fields] for sentence in job.corpus.sentences for *_, w in sentence.spans()]
    found, parts = np.array(gold, np.uint16), np.array(paths.folds()) % _HELD_OUT_PARTS
    random = np.random.default_rng(job.seed)
    for part in job.progress.track(range(_HELD_OUT_PARTS), "Tagging held-out sentences"):
        if (parts != part).any():
            paths.forget()
            for _ in range(_HELD_OUT_EPOCHS):
                paths.teach(random.permutation(np.flatnonzero(parts != part)))
            paths.predict(np.flatnonzero(parts == part), found)
    return [*map(int, found)]

"""Trains the linear model: over words where the language has spaces, and else over letters."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from kotowari._doc.tags import Tag
from kotowari._taggers.job import Trained, TrainingJob
from kotowari._taggers.linear.letter_model import LetterModel
from kotowari._taggers.linear.paths import PathLearner
from kotowari._taggers.linear.word_model import WordModel

OPTIONS = {"epochs": 8, "parser": True}
_LESSONS_PER_STEP = 500
_HELD_OUT_PARTS = 5
_HELD_OUT_EPOCHS = 3


def train(job: TrainingJob) -> Trained:
    """With a dev corpus, the epoch that scores best on it is kept."""
    model = WordModel(job) if job.corpus.is_spaced else LetterModel(job)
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

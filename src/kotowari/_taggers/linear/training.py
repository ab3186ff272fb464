"""Trains the linear model: over words where the language has spaces, and else over letters."""

import numpy as np

from kotowari._taggers.job import Trained, TrainingJob
from kotowari._taggers.linear.letter_model import LetterModel
from kotowari._taggers.linear.word_model import WordModel

OPTIONS = {"epochs": 8}
_LESSONS_PER_STEP = 500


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
    return best[1] if best else model.compile()

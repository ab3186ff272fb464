"""Puts the modern words, the rewritten sentences and the chat into a training job."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from kotowari._corpus.job import TrainingJob
from kotowari._formats.corpus import Corpus
from kotowari._formats.sentence import Sentence
from kotowari._lattice.tagger import Tagger
from kotowari._methods.linear.tagger import load_tagger
from kotowari._methods.linear.training import train
from kotowari._readings.training.listed_words import ListedWord
from kotowari._store.arrays import Arrays

from .chat import ChatLabeller
from .dictionary import Frequencies, everyday_dictionary
from .peers import CASUAL_SOURCES, casual_splits, word_counts
from .rewriting import with_rewritten

_CHAT_LINES = 45_000  # of each source
_FIRST_EPOCHS = 4
_NEVER = 1 << 30
_CHAT_RUN = 25  # sentences in a row among the corpus's


def with_everyday_text(
    job: TrainingJob, listed: Sequence[ListedWord], corpora: Path, cache: Path
) -> TrainingJob:
    job.progress.begin("Choosing modern words")
    frequencies = Frequencies(word_counts(corpora, cache))
    gold = with_rewritten(job.corpus.sentences)
    job = replace(
        job,
        corpus=Corpus(job.corpus.scheme, gold),
        dictionary=everyday_dictionary(job.dictionary, listed, frequencies),
    )
    labeller = ChatLabeller(*_first_taggers(job), gold)
    job.progress.begin("Labelling chat")
    chat = with_rewritten(list(labeller.sentences(chat_lines(corpora))))
    return replace(job, corpus=Corpus(job.corpus.scheme, interleaved(gold, chat)))


def _first_taggers(job: TrainingJob) -> list[Tagger]:
    """One model, with its pruning of boundaries and without."""
    model = train(replace(job, options={"epochs": _FIRST_EPOCHS}, dev_score=None))
    unpruned = {**model.settings, "join_below": -_NEVER, "cut_above": _NEVER}
    arrays = Arrays(model.buffers)
    return [load_tagger(arrays, model.tags, each, False) for each in (model.settings, unpruned)]


def chat_lines(corpora: Path) -> list[str]:
    splits = (casual_splits(corpora, name) for name in CASUAL_SOURCES)
    return [line for split in splits for line in split["train"][:_CHAT_LINES]]


def interleaved(gold: Sequence[Sentence], chat: Sequence[Sentence]) -> list[Sentence]:
    """Evenly, as trainers take the corpus's folds and halves for samples of it."""
    placed = [(at / len(gold), each) for at, each in enumerate(gold)]
    placed += [(at // _CHAT_RUN * _CHAT_RUN / len(chat), each) for at, each in enumerate(chat)]
    return [sentence for _, sentence in sorted(placed, key=lambda pair: pair[0])]

"""Trains what every WordTagger has: the lexicon, the splitter and the lemma rules."""

import random
from collections.abc import Iterator
from typing import Any, NamedTuple

from kotowari._corpus.decoder_training import train_decoder
from kotowari._corpus.job import TrainingJob
from kotowari._corpus.lemma_rules import train_lemma_rules
from kotowari._corpus.splitter_examples import SplitterExamples
from kotowari._corpus.vocabulary import Vocabulary
from kotowari._formats.sentence import Sentence
from kotowari._learn.learner import FeatureIndex, Learner
from kotowari._store.arrays import Buffers, prefixed

_EPOCHS = 8
_REGULARISATION = 8.0
_SCALE = 1024
_NEGLIGIBLE = 0.005
_SENTENCES_IN_A_ROW = (1, 1, 2, 4, 6)
_MAX_SPLITTER_SENTENCES = 30_000


class _Passage(NamedTuple):
    """A few sentences as one text."""

    text: str
    word_starts: set[int]
    sentence_starts: set[int]


def word_buffers(vocabulary: Vocabulary, job: TrainingJob) -> dict[str, Any]:
    job.progress.begin("Learning to split")
    return {
        **prefixed("lexicon", vocabulary.buffers),
        **prefixed("splitter", _train_splitter(vocabulary, job.seed)),
        **prefixed("glossary", train_decoder(vocabulary, job.seed)),
        **prefixed("glossary", train_lemma_rules(vocabulary.entries)),
    }


def _passages(sentences: list[Sentence], seed: int) -> Iterator[_Passage]:
    generator = random.Random(seed)
    kept_fraction = _MAX_SPLITTER_SENTENCES / len(sentences)
    at = 0
    while at < len(sentences):
        run = sentences[at : at + generator.choice(_SENTENCES_IN_A_ROW)]
        at += len(run)
        text = ""
        word_starts: set[int] = set()
        sentence_starts: set[int] = set()
        for sentence in run:
            sentence_starts.add(len(text))
            word_starts.update(start + len(text) for start, _, _ in sentence.spans())
            text += sentence.text
        if generator.random() < kept_fraction:
            yield _Passage(text, word_starts, sentence_starts)


def _train_splitter(vocabulary: Vocabulary, seed: int) -> Buffers:
    index = FeatureIndex(Learner(_REGULARISATION), 1)
    examples = SplitterExamples(index, vocabulary.lexicon, vocabulary.corpus.is_spaced)
    passages = list(_passages(vocabulary.corpus.sentences, seed))
    split_runs: list[int] = []
    for passage in passages:
        split_runs += examples.find_split_runs(passage.text, passage.word_starts)
    for passage in passages:
        examples.add(passage.text, passage.word_starts, passage.sentence_starts)
    weights = examples.fit(index, seed, _EPOCHS)
    weights[split_runs] = 1
    return index.pack(weights, _SCALE, _NEGLIGIBLE)

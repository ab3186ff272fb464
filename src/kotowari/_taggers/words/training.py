"""Trains what every WordTagger has: the lexicon, the splitter and the lemma rules."""

import random
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from kotowari._formats.sentence import Sentence
from kotowari._learn.choices import Choices
from kotowari._learn.learner import Learner, Rows
from kotowari._lexicon.lexicon_builder import shared_start
from kotowari._lexicon.trie_builder import pack_trie
from kotowari._store.arrays import Buffers, prefixed
from kotowari._store.strings import pack_strings
from kotowari._taggers.glossary_training import train_glossary
from kotowari._taggers.job import TrainingJob
from kotowari._taggers.vocabulary import Vocabulary
from kotowari._taggers.words.lemmas import lowered, rule_key
from kotowari._taggers.words.splitter import SplitterLessons

_EPOCHS = 8
_CAUTION = 8.0
_SCALE = 1024
_NEGLIGIBLE = 0.005
_SENTENCES_IN_A_ROW = (1, 1, 2, 4, 6)
_MAX_SPLITTER_SENTENCES = 30_000
_LONGEST_ENDING = 6


def word_buffers(vocabulary: Vocabulary, job: TrainingJob) -> dict[str, Any]:
    job.progress.begin("Learning to split")
    return {
        **prefixed("lexicon", vocabulary.buffers),
        **prefixed("splitter", _train_splitter(vocabulary, job.seed)),
        **prefixed(
            "glossary", {**train_glossary(vocabulary, job.seed), **_lemma_rules(vocabulary)}
        ),
    }


def _passages(sentences: list[Sentence], seed: int) -> Iterator[tuple[str, set[int], set[int]]]:
    """Runs of sentences as one text, with where its words and sentences start."""
    chance, at = random.Random(seed), 0
    keep = _MAX_SPLITTER_SENTENCES / len(sentences)
    while at < len(sentences):
        run = sentences[at : at + chance.choice(_SENTENCES_IN_A_ROW)]
        at += len(run)
        text, starts, firsts = "", set[int](), set[int]()
        for sentence in run:
            firsts.add(len(text))
            starts.update(start + len(text) for start, _, _ in sentence.spans())
            text += sentence.text
        if chance.random() < keep:
            yield text, starts, firsts


def _train_splitter(vocabulary: Vocabulary, seed: int) -> Buffers:
    learner, choices = Learner(_CAUTION), Choices()
    rows, spaced = Rows(learner, 1), vocabulary.corpus.is_spaced
    lessons = SplitterLessons(choices, rows, vocabulary.lexicon, spaced)
    passages = list(_passages(vocabulary.corpus.sentences, seed))
    marks = [at for text, starts, _ in passages for at in lessons.find_split_runs(text, starts)]
    for passage in passages:
        lessons.add(*passage)
    order = np.random.default_rng(seed)
    for _ in range(_EPOCHS):
        choices.teach(learner, order.permutation(len(choices)))
    weights = learner.averaged()
    weights[marks] = 1
    return rows.pack(weights, _SCALE, _NEGLIGIBLE)


def _lemma_rules(vocabulary: Vocabulary) -> Buffers:
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    for entry in vocabulary.entries:
        word, lemma = entry.spelling, entry.glosses[0][0]
        lowers = word != lowered(word) and lemma == lowered(lemma)
        kept = shared_start(lowered(word) if lowers else word, lemma)
        if not kept or len(word) - kept > _LONGEST_ENDING:
            continue
        rule, key = chr(lowers) + chr(len(word) - kept) + lemma[kept:], rule_key(entry.tag, word)
        for size in range(min(_LONGEST_ENDING, len(word) - 1) + 1):
            # A rule that cuts more than the ending shows cannot be trusted with it.
            if size >= len(word) - kept:
                votes[key[: size + 1]][rule] += 1
    rules: dict[str, int] = {}
    chosen: dict[str, str] = {}
    for key in sorted(votes, key=lambda key: (len(key), key)):
        shorter = next(
            (chosen[key[:n]] for n in range(len(key), 0, -1) if key[:n] in chosen), "\0\0"
        )
        rule, count = votes[key].most_common(1)[0]
        if count > votes[key][shorter] + (len(key) > 2):
            chosen[key] = rule
            rules.setdefault(rule, len(rules) + 1)
    return {
        **prefixed("endings", pack_trie({key: rules[rule] for key, rule in chosen.items()})),
        **prefixed("rules", pack_strings(rules)),
    }

"""Learns what LexiconGlossary reads: which gloss to pick, and how each kanji is mostly read."""

from collections import Counter, defaultdict
from collections.abc import Iterable

import numpy as np

from kotowari._learn.choices import Choices
from kotowari._learn.learner import Learner, Rows
from kotowari._lexicon.trie_builder import pack_trie
from kotowari._store.arrays import Buffers, prefixed
from kotowari._store.strings import pack_strings
from kotowari._taggers.gloss_choices import add_gloss_choices
from kotowari._taggers.vocabulary import Vocabulary, glosses_of
from kotowari._text.kana import is_hiragana, is_kanji

_EPOCHS = 5
_CAUTION = 8.0
_SCALE = 4096
_ALIGNMENT_ROUNDS = 4
_NEVER_FIRST = "ぁぃぅぇぉゃゅょっんー"


def train_glossary(vocabulary: Vocabulary, seed: int, uses_context: bool = True) -> Buffers:
    learner, choices = Learner(_CAUTION), Choices()
    rows = Rows(learner, 1)
    for sentence in vocabulary.corpus.sentences if uses_context else ():
        tokens = []
        for start, end, word in sentence.spans():
            number = vocabulary.entry_of(word)
            verdicts = []
            if number >= 0 and len((entry := vocabulary.entries[number]).glosses) > 1:
                right = glosses_of(entry.spelling, word.lemma, word.reading)
                verdicts = [gloss in right for gloss in entry.glosses]
            tokens.append((start, end, number, vocabulary.tag_ids[word.tag.fields], verdicts))
        add_gloss_choices(choices, rows, vocabulary.lexicon, sentence.text, tokens)
    random = np.random.default_rng(seed)
    for _ in range(_EPOCHS):
        choices.teach(learner, random.permutation(len(choices)))

    readings = kanji_readings(
        (entry.spelling, reading) for entry in vocabulary.entries for _, reading in entry.glosses
    )
    return {
        **prefixed("weights", rows.pack(learner.averaged(), _SCALE)),
        **prefixed("kanji", pack_trie({kanji: at for at, kanji in enumerate(readings, 1)})),
        **prefixed("kanji_readings", pack_strings(readings.values())),
    }


def kanji_readings(words: Iterable[tuple[str, str]]) -> dict[str, str]:
    """Each kanji's commonest reading in words of two kanji, aligned by EM."""
    pairs = {
        (spelling, reading)
        for spelling, reading in words
        if len(spelling) == 2 and is_kanji(spelling) and is_hiragana(reading)
    }
    alignments = [
        [
            ((spelling[0], reading[:cut]), (spelling[1], reading[cut:]))
            for cut in range(1, len(reading))
            if reading[cut] not in _NEVER_FIRST
        ]
        for spelling, reading in sorted(pairs)
    ]
    counts: dict[tuple[str, str], float] = defaultdict(lambda: 1.0)
    for _ in range(_ALIGNMENT_ROUNDS):
        previous, counts = counts, defaultdict(float)
        for cuts in alignments:
            total = sum(previous[left] * previous[right] for left, right in cuts)
            for left, right in cuts:
                share = previous[left] * previous[right] / total
                counts[left] += share
                counts[right] += share
    best: dict[str, str] = {}
    for (kanji, reading), _ in Counter(counts).most_common():
        if not reading.endswith("っ"):
            best.setdefault(kanji, reading)
    return best

"""Trains the model without a lattice. It shares the first pass."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np

from kotowari._doc.doc import Doc
from kotowari._learn.classifier import templates
from kotowari._learn.classifier_lessons import ClassifierLessons
from kotowari._learn.weights import pack_weights
from kotowari._store.arrays import Buffers, prefixed
from kotowari._taggers.linear.edge_lessons import UNIT
from kotowari._taggers.linear.fast_facts import FACTS, only_first, spelling_key
from kotowari._taggers.linear.fast_lessons import add_fast_lessons
from kotowari._taggers.linear.letter_model import LetterCorpus
from kotowari._taggers.vocabulary import Vocabulary

_DOUBT = int(0.2 * UNIT)  # fewer edges get a second look than in the lattice
_USUAL_SHARE = 0.97  # a word that has one tag this often is not offered its others
_USUAL_COUNT = 3
_TEMPLATES = {
    "known": templates("""
        word, rank, word before.tag, word after.word, tag before.word, tag after.letters,
        tag before.tag after.tag
    """),
    "unknown": templates("""
        tag shape, tag first, tag last, tag last2, tag first last shape, tag before.tag,
        tag before.word, tag after.word, tag after.letters, tag before.letters,
        tag before.tag after.tag shape
    """),
}


def train_fast(
    corpus: LetterCorpus, taught: Iterable[Doc], seed: int
) -> tuple[dict[str, Any], Buffers]:
    """`taught` are a teacher's analyses of raw text."""
    lessons = {name: ClassifierLessons(FACTS, each, 2) for name, each in _TEMPLATES.items()}
    vocabulary = corpus.vocabulary
    hidden = vocabulary.hidden()
    ids = {tag: at for at, tag in enumerate(vocabulary.tags)}
    gold = ((each.text, each.words, hidden[each.fold]) for each in corpus.examples)
    raw = ((doc.text, [(t.start, t.end, ids[t._tag]) for t in doc], None) for doc in taught)
    for texts in (gold, raw):
        add_fast_lessons(lessons["known"], lessons["unknown"], corpus.proposer, texts)
    buffers = prefixed("frequent", _frequent(vocabulary))
    for name, each in lessons.items():
        weights = each.learn(seed, epochs=3, caution=10, min_count=2, negligible=0.05)
        buffers |= prefixed(name, weights)
    return {**_TEMPLATES, "doubt": _DOUBT}, buffers


def _frequent(vocabulary: Vocabulary) -> Buffers:
    """The trie's values for the words of the corpus."""
    counts = defaultdict(list)
    for entry in vocabulary.entries:
        if entry.count:
            counts[entry.spelling].append(entry.count)
    values = np.array([*map(vocabulary.lexicon.trie.get, counts)], np.uint32)
    for at, by_tag in enumerate(counts.values()):
        if by_tag[0] >= max(_USUAL_SHARE * sum(by_tag), _USUAL_COUNT):
            values[at] = only_first(values[at])
    keys = np.array([*map(spelling_key, counts)], np.uint64)
    return pack_weights(keys, values.view(np.int16).reshape(-1, 2))

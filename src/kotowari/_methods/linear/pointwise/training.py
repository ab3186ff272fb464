"""Trains the pointwise tagger's rankers. Its boundary classifier is the lattice tagger's."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np

from kotowari._corpus.vocabulary import Vocabulary
from kotowari._doc.doc import Doc
from kotowari._learn.classifier import templates
from kotowari._learn.classifier_examples import ClassifierExamples
from kotowari._learn.weights import pack_weights
from kotowari._methods.linear.boundaries.examples import UNIT
from kotowari._methods.linear.pointwise.attributes import ATTRIBUTES
from kotowari._methods.linear.pointwise.candidates import only_first, spelling_key
from kotowari._methods.linear.pointwise.examples import add_pointwise_examples
from kotowari._methods.linear.unspaced_corpus import UnspacedCorpus
from kotowari._store.arrays import Buffers, prefixed

_RESCORER_MARGIN = int(0.2 * UNIT)  # narrower than the lattice tagger's, for speed
_DOMINANT_RATE = 0.97  # a word that has one tag this often is not offered its others
_MIN_DOMINANT_COUNT = 3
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


def train_pointwise(
    corpus: UnspacedCorpus, distilled: Iterable[Doc], seed: int
) -> tuple[dict[str, Any], Buffers]:
    """Returns settings and arrays. `distilled` are the lattice tagger's analyses of raw text."""
    examples = {name: ClassifierExamples(ATTRIBUTES, each, 2) for name, each in _TEMPLATES.items()}
    vocabulary = corpus.vocabulary
    hidden = vocabulary.hidden()
    ids = {tag: at for at, tag in enumerate(vocabulary.tags)}
    gold = ((each.text, each.words, hidden[each.fold]) for each in corpus.examples)
    raw = ((doc.text, [(t.start, t.end, ids[t._tag]) for t in doc], None) for doc in distilled)
    for texts in (gold, raw):
        add_pointwise_examples(examples["known"], examples["unknown"], corpus.generator, texts)
    buffers = prefixed("frequent", _frequent_words(vocabulary))
    for name, each in examples.items():
        weights = each.learn(seed, epochs=3, regularisation=10, min_count=2, negligible=0.05)
        buffers |= prefixed(name, weights)
    return {**_TEMPLATES, "doubt": _RESCORER_MARGIN}, buffers


def _frequent_words(vocabulary: Vocabulary) -> Buffers:
    """The trie's values for the words of the corpus."""
    counts = defaultdict(list)
    for entry in vocabulary.entries:
        if entry.count:
            counts[entry.spelling].append(entry.count)
    values = np.array([*map(vocabulary.lexicon.trie.get, counts)], np.uint32)
    for at, by_tag in enumerate(counts.values()):
        if by_tag[0] >= max(_DOMINANT_RATE * sum(by_tag), _MIN_DOMINANT_COUNT):
            values[at] = only_first(values[at])
    keys = np.array([*map(spelling_key, counts)], np.uint64)
    return pack_weights(keys, values.view(np.int16).reshape(-1, 2))

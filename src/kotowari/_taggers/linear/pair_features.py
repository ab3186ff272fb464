"""Features of neighbouring words. They compile into one matrix over contexts.

A context is all that these features can see of a word: its tag, whether it is unknown, and for
a frequent word the word itself.
"""

from collections import Counter
from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import NDArray

from kotowari._learn.learner import Learner
from kotowari._taggers.vocabulary import Vocabulary

_MAX_WORD_CONTEXTS = 1600
_MIN_COUNT_CLOSED = 5
_MIN_COUNT_OPEN = 60
_CLOSED_NOVELTY = 0.02  # a group is closed if a smaller share of its words occur only once
# What is seen of the word on the left, and of the word on the right.
LETTER_TEMPLATES = (
    ("group", "group"),
    ("form", "group"),
    ("tag", "tag"),
    ("novelty", "novelty"),
    ("word", "group"),
    ("word", "conjugation"),
    ("group", "word"),
    ("form", "word"),
    ("lemma", "lemma"),
    ("word", "word"),
)
WORD_TEMPLATES = (
    ("pos", "pos"),
    ("name", "name"),
    ("tag", "tag"),
    ("novelty", "novelty"),
    ("word", "name"),
    ("name", "word"),
    ("lemma", "tag"),
    ("tag", "lemma"),
    ("word", "word"),
)

_UNKNOWN = -2
_ANY_WORD = -1
Context = tuple[int, int]  # a tag, with an entry or one of the two values above


class PairFeatures:
    """The weights of a pair are at `as_left[left context] + as_right[right context]`."""

    def __init__(
        self,
        vocabulary: Vocabulary,
        unknown_tags: Sequence[int],
        learner: Learner,
        templates: Sequence[tuple[str, str]],
    ):
        entries = vocabulary.entries
        own = _words_with_contexts(vocabulary)
        of_entry = [(e.tag, at if at in own else _ANY_WORD) for at, e in enumerate(entries)]
        counts: Counter[Context] = Counter()
        for context, entry in zip(of_entry, entries, strict=True):
            counts[context] += entry.count
        # Frequent contexts get low ids, which keeps the busy part of the matrix in the cache.
        contexts = [(tag, _UNKNOWN) for tag in unknown_tags]
        contexts += [context for context, _ in counts.most_common()]
        ids = {context: at for at, context in enumerate(contexts, 1)}
        self.count = len(contexts) + 1
        self.entry_contexts = np.array([ids[context] for context in of_entry], np.uint16)
        self.unknown_contexts = np.array(
            [ids.get((tag, _UNKNOWN), 0) for tag in range(len(vocabulary.tags))], np.uint16
        )

        views = [_views(vocabulary, context) for context in contexts]
        numbered = {name: _numbered([None, *(v[name] for v in views)]) for name in views[0]}
        self.as_left = np.zeros((self.count, len(templates)), np.uint32)
        self.as_right = np.zeros_like(self.as_left)
        for at, (left, right) in enumerate(templates):
            height, width = int(numbered[left].max()) + 1, int(numbered[right].max()) + 1
            self.as_left[:, at] = learner.allocate(height * width) + numbered[left] * width
            self.as_right[:, at] = numbered[right]

    def scores(self, weights: NDArray[np.float32]) -> NDArray[np.float32]:
        """Indexed by the context on the right, then the one on the left."""
        total = np.zeros((self.count, self.count), np.float32)
        for at in range(self.as_left.shape[1]):
            total += weights[self.as_right[:, at, None] + self.as_left[None, :, at]]
        return total


def _numbered(values: Sequence[Hashable]) -> NDArray[np.int64]:
    ids: dict[Hashable, int] = {}
    return np.array([ids.setdefault(value, len(ids)) for value in values])


def _views(vocabulary: Vocabulary, context: Context) -> dict[str, Hashable]:
    tag, entry = vocabulary.tags[context[0]], context[1]
    lemma = vocabulary.entries[entry].glosses[0][0] if entry >= 0 else None
    return {
        "pos": tag.pos,
        "name": tag.name,
        "group": tag.group,
        "form": (tag.pos, tag.fields[-1]) if tag.fields[-1] != "*" else tag.group,
        "conjugation": tag.fields[:3],
        "tag": tag.fields,
        "novelty": (tag.group, entry == _UNKNOWN),
        "lemma": (tag.group, lemma),
        "word": entry if entry >= 0 else tag.group,
    }


def _words_with_contexts(vocabulary: Vocabulary) -> set[int]:
    words: Counter[tuple[str, ...]] = Counter()
    once: Counter[tuple[str, ...]] = Counter()
    lemmas: Counter[tuple[str, tuple[str, ...]]] = Counter()
    seen = [(at, entry) for at, entry in enumerate(vocabulary.entries) if entry.count]
    for _, entry in seen:
        words[vocabulary.tags[entry.tag].group] += entry.count
        once[vocabulary.tags[entry.tag].group] += entry.count == 1
        lemmas[entry.glosses[0][0], vocabulary.tags[entry.tag].group] += entry.count
    merits = Counter[int]()
    for at, entry in seen:
        group = vocabulary.tags[entry.tag].group
        is_closed = once[group] < _CLOSED_NOVELTY * words[group]
        least = _MIN_COUNT_CLOSED if is_closed else _MIN_COUNT_OPEN
        # The forms of a frequent lemma share what they learn, so each needs less of its own.
        if entry.count >= _MIN_COUNT_CLOSED and lemmas[entry.glosses[0][0], group] >= least:
            merits[at] = entry.count
    return {at for at, _ in merits.most_common(_MAX_WORD_CONTEXTS)}

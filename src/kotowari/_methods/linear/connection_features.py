"""Features of two neighbouring words. They compile into the matrix of connection costs.

As in MeCab, a connection id stands for all that these features can see of a word: its tag, whether
it is unknown, and for a frequent word the word itself. A word's left and right ids are the same,
and 0 is the id of BOS and EOS.
"""

from collections import Counter
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kotowari._corpus.vocabulary import Entry, Vocabulary
from kotowari._learn.learner import Learner

_MAX_LEXICALISED = 1600  # entries with a connection id of their own
_MIN_COUNT_CLOSED = 5
_MIN_COUNT_OPEN = 60
_CLOSED_HAPAX_RATE = 0.02  # a group of tags is closed if fewer of its words occur only once
_UNKNOWN = -2
_ANY_WORD = -1


class _ConnectionClass(NamedTuple):
    """The words that have one connection id."""

    tag: int
    entry: int  # or _UNKNOWN, or _ANY_WORD


class ConnectionFeatures:
    """The weights of a connection are at `as_left[id on the left] + as_right[id on the right]`.

    A template names an attribute of the word on the left, and one of the word on the right.
    """

    def __init__(
        self,
        vocabulary: Vocabulary,
        unknown_tags: Sequence[int],
        learner: Learner,
        templates: Sequence[tuple[str, str]],
    ):
        entries = vocabulary.entries
        lexicalised = _lexicalised_entries(vocabulary)
        entry_classes = [
            _ConnectionClass(entry.tag, at if at in lexicalised else _ANY_WORD)
            for at, entry in enumerate(entries)
        ]
        counts: Counter[_ConnectionClass] = Counter()
        for each, entry in zip(entry_classes, entries, strict=True):
            counts[each] += entry.count
        # Frequent classes get low ids, which keeps the busy part of the matrix in the cache.
        classes = [_ConnectionClass(tag, _UNKNOWN) for tag in unknown_tags]
        classes += [each for each, _ in counts.most_common()]
        ids = {each: at for at, each in enumerate(classes, 1)}
        self.id_count = len(classes) + 1
        self.entry_ids = np.array([ids[each] for each in entry_classes], np.uint16)
        self.unknown_ids = np.array(
            [ids.get(_ConnectionClass(tag, _UNKNOWN), 0) for tag in range(len(vocabulary.tags))],
            np.uint16,
        )

        attributes = [_attributes(vocabulary, each) for each in classes]
        values = {
            name: _numbered([None, *(each[name] for each in attributes)]) for name in attributes[0]
        }
        self.as_left = np.zeros((self.id_count, len(templates)), np.uint32)
        self.as_right = np.zeros_like(self.as_left)
        for at, (left, right) in enumerate(templates):
            height = int(values[left].max()) + 1
            width = int(values[right].max()) + 1
            self.as_left[:, at] = learner.allocate(height * width) + values[left] * width
            self.as_right[:, at] = values[right]

    def scores(self, weights: NDArray[np.float32]) -> NDArray[np.float32]:
        """Indexed by the id on the right, then the one on the left."""
        total = np.zeros((self.id_count, self.id_count), np.float32)
        for at in range(self.as_left.shape[1]):
            total += weights[self.as_right[:, at, None] + self.as_left[None, :, at]]
        return total


def _numbered(values: Sequence[Hashable]) -> NDArray[np.int64]:
    ids: dict[Hashable, int] = {}
    return np.array([ids.setdefault(value, len(ids)) for value in values])


def _lemma(entry: Entry) -> str:
    lemma, _ = entry.lemma_readings[0]
    return lemma


def _attributes(vocabulary: Vocabulary, words: _ConnectionClass) -> dict[str, Hashable]:
    tag = vocabulary.tags[words.tag]
    is_lexicalised = words.entry >= 0
    return {
        "pos": tag.pos,
        "name": tag.name,
        "group": tag.group,
        "form": (tag.pos, tag.fields[-1]) if tag.fields[-1] != "*" else tag.group,
        "conjugation": tag.fields[:3],
        "tag": tag.fields,
        "unknown": (tag.group, words.entry == _UNKNOWN),
        "lemma": (tag.group, _lemma(vocabulary.entries[words.entry]) if is_lexicalised else None),
        "word": words.entry if is_lexicalised else tag.group,
    }


def _lexicalised_entries(vocabulary: Vocabulary) -> set[int]:
    """Those frequent enough to have a connection id of their own."""
    group_counts: Counter[tuple[str, ...]] = Counter()
    hapaxes: Counter[tuple[str, ...]] = Counter()
    lemma_counts: Counter[tuple[str, tuple[str, ...]]] = Counter()
    seen = [(at, entry) for at, entry in enumerate(vocabulary.entries) if entry.count]
    for _, entry in seen:
        group = vocabulary.tags[entry.tag].group
        group_counts[group] += entry.count
        hapaxes[group] += entry.count == 1
        lemma_counts[_lemma(entry), group] += entry.count
    eligible = Counter[int]()
    for at, entry in seen:
        group = vocabulary.tags[entry.tag].group
        is_closed = hapaxes[group] < _CLOSED_HAPAX_RATE * group_counts[group]
        least = _MIN_COUNT_CLOSED if is_closed else _MIN_COUNT_OPEN
        # The forms of a frequent lemma have weights in common, so each needs less of its own.
        if entry.count >= _MIN_COUNT_CLOSED and lemma_counts[_lemma(entry), group] >= least:
            eligible[at] = entry.count
    return {at for at, _ in eligible.most_common(_MAX_LEXICALISED)}

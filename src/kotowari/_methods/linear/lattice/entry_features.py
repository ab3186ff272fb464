"""Features that an entry has wherever it stands. They compile into its word cost."""

from collections import Counter, defaultdict
from collections.abc import Hashable
from functools import cache
from itertools import count

import numpy as np
from numpy.typing import NDArray

from kotowari._corpus.vocabulary import FOLDS, Entry, Vocabulary
from kotowari._lattice.candidates import shape
from kotowari._learn.learner import Learner

HIDDEN = 255
_COUNT_STEPS = (1, 2, 3, 5, 10, 30)
FREQUENCY_BUCKETS = 2 * (len(_COUNT_STEPS) + 1) ** 2
_COST_STEP = 1000  # of the dictionary's own word costs
_NOTES = 4
_MIN_NOTE_COUNT = 100


class EntryFeatures:
    """`indices[entry]` lists where an entry's weights are, but for those of its frequency.

    `frequency_buckets[fold, entry]` says how often the other folds have the entry and its
    homographs, or that they lack it (HIDDEN); the last row is for the whole corpus. A bucket has a
    weight at `first_bucket_feature + bucket`, and one for each group of tags after that.
    `kinds[entry]` sums up a dictionary word for the unknown words that compete with it.
    """

    def __init__(self, vocabulary: Vocabulary, groups: NDArray[np.uint16], learner: Learner):
        entries = vocabulary.entries
        notes = Counter(note for e in entries if e.listing for note in _notes(e.listing.notes))
        ids: dict[Hashable, int] = defaultdict(count().__next__)
        kinds: dict[Hashable, int] = defaultdict(count(1).__next__)
        self.kinds = np.zeros(len(entries), np.uint16)
        shared = []
        group_of = groups.tolist()
        for number, entry in enumerate(entries):
            group = group_of[entry.tag]
            source = entry.listing and entry.listing.source
            telling = _telling_notes(entry, notes)
            self.kinds[number] = kinds[group, source, *telling[:1]] & 0xFFFF
            keys = _keys(entry, group)
            # Numbers stand in for missing notes, so that every entry has as many features.
            keys += [("note", group, note) for note in [*telling, *range(len(telling), _NOTES)]]
            shared += [ids[key] for key in keys]
        first = learner.allocate(len(ids) + len(entries))
        own = np.arange(len(entries)) + len(ids)
        columns = np.array(shared).reshape(len(entries), -1)
        self.indices = (np.column_stack([columns, own]) + first).astype(np.uint32)
        self.frequency_buckets = _frequency_buckets(vocabulary)
        self.first_bucket_feature = learner.allocate(FREQUENCY_BUCKETS * (int(groups.max()) + 2))
        self._groups = groups[[entry.tag for entry in entries]].astype(np.int64)

    def scores(self, weights: NDArray[np.float32]) -> NDArray[np.float32]:
        at = self.first_bucket_feature + self.frequency_buckets[FOLDS].astype(np.int64)
        by_frequency = weights[at] + weights[at + FREQUENCY_BUCKETS * (self._groups + 1)]
        total: NDArray[np.float32] = weights[self.indices].sum(axis=1) + by_frequency
        return total


@cache
def _notes(text: str) -> tuple[str, ...]:
    """人名:日本:姓:38:0.003 is the note 人名:日本:姓."""
    return tuple(":".join(note.split(":")[:3]) for note in text.split())


def _telling_notes(entry: Entry, counts: Counter[str]) -> list[str]:
    """The rarest of an entry's notes that are still frequent enough to learn from."""
    if not entry.listing:
        return []
    usable = [note for note in _notes(entry.listing.notes) if counts[note] >= _MIN_NOTE_COUNT]
    return sorted(usable, key=counts.__getitem__)[:_NOTES]


def _keys(entry: Entry, group: int) -> list[Hashable]:
    spelling, listing = entry.spelling, entry.listing
    lemma, _ = entry.lemma_readings[0]
    form = shape(spelling), min(len(spelling), 8)
    return [
        ("tag", entry.tag),
        ("lemma", group, lemma),
        ("form", group, form),
        ("first", group, spelling[0], len(spelling) > 1),
        ("last", group, spelling[-1], len(spelling) > 1),
        ("source", group, listing and listing.source),
        ("source form", listing and listing.source, form),
        ("cost", group, listing and listing.cost // _COST_STEP),
    ]


def _frequency_buckets(vocabulary: Vocabulary) -> NDArray[np.uint8]:
    counts = vocabulary.counts_elsewhere()
    firsts = vocabulary.first_entries()
    by_spelling = np.add.reduceat(counts, firsts, axis=1)
    entries_per_spelling = np.diff(firsts, append=len(vocabulary.entries))
    homograph_counts = np.repeat(by_spelling, entries_per_spelling, axis=1) - counts
    listed = vocabulary.listed()
    own_step = np.digitize(counts, _COUNT_STEPS)
    homograph_step = np.digitize(homograph_counts, _COUNT_STEPS)
    buckets = (own_step * (len(_COUNT_STEPS) + 1) + homograph_step) * 2 + listed
    return np.where(listed | (counts > 0), buckets, HIDDEN).astype(np.uint8, order="C")

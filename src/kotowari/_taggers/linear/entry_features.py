"""Features that an entry has wherever it stands. They compile into one cost for each entry."""

from collections import Counter, defaultdict
from collections.abc import Hashable
from functools import cache
from itertools import count

import numpy as np
from numpy.typing import NDArray

from kotowari._lattice.candidates import shape
from kotowari._learn.learner import Learner
from kotowari._taggers.vocabulary import FOLDS, Entry, Vocabulary

HIDDEN = 255
_COUNT_STEPS = (1, 2, 3, 5, 10, 30)
_STANDINGS = 2 * (len(_COUNT_STEPS) + 1) ** 2
_COST_STEP = 1000
_NOTES = 3
_MIN_NOTE_COUNT = 100


class EntryFeatures:
    """`fixed[entry]` lists the indices of an entry's weights.

    `standings[fold, entry]` says how well the other folds know the entry and its rivals, or
    that they lack it (HIDDEN); the last row is for the whole corpus. A standing has a weight at
    `first_standing + standing`, and one for each group of tags after that.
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
            group, listing = group_of[entry.tag], entry.listing
            usual = (
                [n for n in _notes(listing.notes) if notes[n] >= _MIN_NOTE_COUNT] if listing else []
            )
            usual = sorted(usual, key=notes.__getitem__)[:_NOTES]
            self.kinds[number] = kinds[group, listing and listing.source, *usual[:1]] & 0xFFFF
            keys = _keys(entry, group)
            keys += [("note", group, note) for note in [*usual, *range(len(usual), _NOTES)]]
            shared += [ids[key] for key in keys]
        first = learner.allocate(len(ids) + len(entries))
        own = np.arange(len(entries)) + len(ids)
        columns = np.array(shared).reshape(len(entries), -1)
        self.fixed = (np.column_stack([columns, own]) + first).astype(np.uint32)
        self.standings = _standings(vocabulary)
        self.standing_count = _STANDINGS
        self.first_standing = learner.allocate(_STANDINGS * (int(groups.max()) + 2))
        self._groups = groups[[entry.tag for entry in entries]].astype(np.int64)

    def scores(self, weights: NDArray[np.float32]) -> NDArray[np.float32]:
        at = self.first_standing + self.standings[FOLDS].astype(np.int64)
        by_standing = weights[at] + weights[at + _STANDINGS * (self._groups + 1)]
        total: NDArray[np.float32] = weights[self.fixed].sum(axis=1) + by_standing
        return total


@cache
def _notes(text: str) -> tuple[str, ...]:
    """人名:日本:姓:38:0.003 is the note 人名:日本:姓."""
    return tuple(":".join(note.split(":")[:3]) for note in text.split())


def _keys(entry: Entry, group: int) -> list[Hashable]:
    spelling, listing = entry.spelling, entry.listing
    form = shape(spelling), min(len(spelling), 8)
    return [
        ("tag", entry.tag),
        ("lemma", group, entry.glosses[0][0]),
        ("form", group, form),
        ("first", group, spelling[0], len(spelling) > 1),
        ("last", group, spelling[-1], len(spelling) > 1),
        ("source", group, listing and listing.source),
        ("source form", listing and listing.source, form),
        ("cost", group, listing and listing.cost // _COST_STEP),
    ]


def _standings(vocabulary: Vocabulary) -> NDArray[np.uint8]:
    entries = vocabulary.entries
    counts, firsts = vocabulary.counts_elsewhere(), vocabulary.first_entries()
    by_spelling = np.add.reduceat(counts, firsts, axis=1)
    rivals = np.repeat(by_spelling, np.diff(firsts, append=len(entries)), axis=1) - counts
    listed = vocabulary.listed()
    own_step, rival_step = (np.digitize(each, _COUNT_STEPS) for each in (counts, rivals))
    standings = (own_step * (len(_COUNT_STEPS) + 1) + rival_step) * 2 + listed
    return np.where(listed | (counts > 0), standings, HIDDEN).astype(np.uint8, order="C")

"""Learns which tags to propose for an unknown word of each shape."""

from array import array
from collections import Counter, defaultdict

from kotowari._lattice.candidates import SCRIPTS, SHAPES, shape
from kotowari._store.arrays import Buffers
from kotowari._taggers.vocabulary import Vocabulary

_COVERAGE = 0.98
_MAX_TAGS = 8
_MAX_TAGS_SPACED = 24  # where spaces settle the cuts, there is time for more tags
_MIN_MIXED_WORDS = 10
_SYMBOLS = shape("!")


def unknown_tags(vocabulary: Vocabulary) -> Buffers:
    """The arrays of a Proposer. Words that only one fold has show what new words are like."""
    new: dict[int, Counter[int]] = defaultdict(Counter)
    seen: dict[int, Counter[int]] = defaultdict(Counter)
    for entry in vocabulary.entries:
        if entry.folds:
            seen[shape(entry.spelling)][entry.tag] += 1
            if len(entry.folds) == 1 and not entry.listing:
                new[shape(entry.spelling)][entry.tag] += 1
    anything = sum(new.values(), Counter[int]()) or sum(seen.values(), Counter[int]())
    most = _MAX_TAGS_SPACED if vocabulary.corpus.is_spaced else _MAX_TAGS
    tags, offsets = array("H"), array("I", [0])
    for number in range(SHAPES):
        counts = new[number]
        if number // SCRIPTS == number % SCRIPTS:
            counts = counts or seen[number] or anything
        elif counts.total() < _MIN_MIXED_WORDS:
            counts = Counter()
        covered = 0
        # A symbol that the corpus lacks is like its plainest ones, not like a unit or a bracket.
        for tag, count in counts.most_common(1 if number == _SYMBOLS else most):
            if covered >= _COVERAGE * counts.total():
                break
            tags.append(tag)
            covered += count
        offsets.append(len(tags))
    return {"tags": tags, "offsets": offsets}

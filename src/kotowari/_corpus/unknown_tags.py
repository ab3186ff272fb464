"""Learns the candidate tags of an unknown word of each shape."""

import re
from array import array
from collections import Counter, defaultdict

from kotowari._corpus.vocabulary import Entry, Vocabulary
from kotowari._lattice.candidates import SCRIPTS, SHAPES, shape
from kotowari._lexicon.trie_builder import pack_trie
from kotowari._store.arrays import Buffers, prefixed

_COVERAGE = 0.98
_MAX_TAGS = 8
_MAX_TAGS_SPACED = 24  # where spaces settle the cuts, there is time for more tags
_MIN_MIXED_WORDS = 10
_MIN_ENDING_WORDS = 3
_SYMBOLS = shape("!")
_KATAKANA_WITH_ENDING = shape("アあ")
_INFLECTED = re.compile("[ァ-ヺ][ァ-ヺー]+([ぁ-ゖ]+)")


def _is_new(entry: Entry) -> bool:
    """Words that only one fold has stand for new words."""
    return len(entry.folds or ()) == 1 and not entry.listing


def inflected_new_words(vocabulary: Vocabulary) -> dict[str, list[Entry]]:
    """By ending, the new words with a katakana stem, where several have that ending and tag."""
    alike: dict[tuple[str, int], list[Entry]] = defaultdict(list)
    for entry in filter(_is_new, vocabulary.entries):
        if match := _INFLECTED.fullmatch(entry.spelling):
            alike[match[1], entry.tag].append(entry)
    by_ending: dict[str, list[Entry]] = defaultdict(list)
    for (ending, _), entries in sorted(alike.items()):
        if len(entries) >= _MIN_ENDING_WORDS:
            by_ending[ending] += entries
    return by_ending


def unknown_tags(
    vocabulary: Vocabulary, by_ending: dict[str, list[Entry]] | None = None
) -> Buffers:
    """The arrays of a CandidateGenerator. `by_ending` is from `inflected_new_words`."""
    new: dict[int, Counter[int]] = defaultdict(Counter)
    seen: dict[int, Counter[int]] = defaultdict(Counter)
    for entry in vocabulary.entries:
        if entry.folds:
            seen[shape(entry.spelling)][entry.tag] += 1
            if _is_new(entry):
                new[shape(entry.spelling)][entry.tag] += 1
    for entries in (by_ending or {}).values():
        for entry in entries:
            del new[_KATAKANA_WITH_ENDING][entry.tag]
    anything = sum(new.values(), Counter[int]()) or sum(seen.values(), Counter[int]())
    max_tags = _MAX_TAGS_SPACED if vocabulary.corpus.is_spaced else _MAX_TAGS
    tags = array("H")
    offsets = array("I", [0])
    for number in range(SHAPES):
        counts = new[number]
        first_script, last_script = divmod(number, SCRIPTS)
        if first_script == last_script:
            counts = counts or seen[number] or anything
        elif counts.total() < _MIN_MIXED_WORDS:
            counts = Counter()
        covered = 0
        # A symbol that the corpus lacks is like its plainest ones, not like a unit or a bracket.
        limit = 1 if number == _SYMBOLS else max_tags
        for tag, count in counts.most_common(limit):
            if covered >= _COVERAGE * counts.total():
                break
            tags.append(tag)
            covered += count
        offsets.append(len(tags))
    buffers = {"tags": tags, "offsets": offsets}
    if not by_ending:
        return buffers
    for entries in by_ending.values():
        tags.extend(dict.fromkeys(entry.tag for entry in entries))
        offsets.append(len(tags))
    rows = {ending: row for row, ending in enumerate(by_ending, SHAPES)}
    return {**buffers, **prefixed("endings", pack_trie(rows))}

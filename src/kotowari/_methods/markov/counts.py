"""The count tables of the five models, over one inventory of states.

State 0 is BOS, the tags follow, and then the chunks. A chunk is a tuple of lexicon entries.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kotowari._lm.ngram_counts import NgramCounts, SymbolRows, ngrams_of
from kotowari._methods.markov.chunks import NOUNS, PhraseChunk

# A letter each for noun chunks, verb chunks and the rest: L for lexicalised, P for tags only.
MODELS = ("PPP", "LPP", "PLP", "PPL", "LLL")
Floats = NDArray[np.float64]
_NONE = -1  # as an entry, at BOS; as a state, after the first word of a chunk


class ChunkedSentence(NamedTuple):
    entries: Sequence[int]  # by word
    chunks: Sequence[PhraseChunk]


@dataclass
class ModelCounts:
    """Each table has a column for each of MODELS."""

    chunks: dict[tuple[int, ...], int]  # to their states
    states: Floats  # by state
    pairs: SymbolRows  # of states, sorted: from, to
    transitions: Floats  # by pair
    emissions: Floats  # by entry, from its tag's state


def count_models(
    sentences: Sequence[ChunkedSentence], entry_tags: NDArray[np.int64], tag_count: int
) -> ModelCounts:
    chunks: dict[tuple[int, ...], int] = {}
    # These three are by position: one for each word, and one between sentences.
    entries: list[int] = []
    kinds: list[int] = []
    chunk_states: list[int] = []
    for sentence in sentences:
        at = 0
        for kind, size in sentence.chunks:
            chunk = tuple(sentence.entries[at : at + size])
            state = chunks.setdefault(chunk, 1 + tag_count + len(chunks))
            kinds += [kind] * size
            chunk_states += [state] + [_NONE] * (size - 1)
            at += size
        entries += [*sentence.entries, _NONE]
        kinds.append(NOUNS)  # any kind would do, as every model has state 0 here
        chunk_states.append(0)
    entry = np.array(entries)
    as_tags = np.where(entry == _NONE, 0, 1 + entry_tags[entry])
    as_chunks = np.array(chunk_states)

    state_count = 1 + tag_count + len(chunks)
    states = np.zeros((state_count, len(MODELS)))
    emissions = np.zeros((len(entry_tags), len(MODELS)))
    steps = []  # rows of: from, to, model
    for column, model in enumerate(MODELS):
        is_lexical = np.array([letter == "L" for letter in model])[kinds]
        stream = np.where(is_lexical, as_chunks, as_tags)
        stream = stream[stream != _NONE].astype(np.uint32)
        states[:, column] = np.bincount(stream, minlength=state_count)
        emitted = entry[~is_lexical & (entry != _NONE)]
        emissions[:, column] = np.bincount(emitted, minlength=len(entry_tags))
        pairs = ngrams_of(stream, 2)[stream > 0]
        steps.append(np.column_stack([pairs, np.full(len(pairs), column, np.uint32)]))
    pairs, transitions = _count_transitions(np.concatenate(steps))
    return ModelCounts(chunks, states, pairs, transitions, emissions)


def _count_transitions(steps: SymbolRows) -> tuple[SymbolRows, Floats]:
    """The distinct pairs of states, and how often each model has each."""
    counted = NgramCounts.of(steps)
    pairs, models = counted.rows[:, :2], counted.rows[:, 2]
    is_first = np.concatenate([[True], (pairs[1:] != pairs[:-1]).any(axis=1)])
    transitions = np.zeros((int(is_first.sum()), len(MODELS)))
    transitions[np.cumsum(is_first) - 1, models] = counted.counts
    return pairs[is_first], transitions

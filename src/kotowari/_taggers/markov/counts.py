"""The count tables of the five models, over one inventory of states.

State 0 is the start, the tags follow, and then the chunks. A chunk is a tuple of lexicon entries.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from kotowari._learn.tally import Rows, Tally, ngrams_of
from kotowari._taggers.markov.chunks import Chunk

# A letter each for noun chunks, verb chunks and the rest: L for lexicalised, P for tags only.
MODELS = ("PPP", "LPP", "PLP", "PPL", "LLL")
Floats = NDArray[np.float64]
Chunked = tuple[Sequence[int], Sequence[Chunk]]  # a sentence's entries and chunks


@dataclass
class Counts:
    """Each table has a column for each model."""

    chunks: dict[tuple[int, ...], int]  # to their states
    states: Floats  # v
    pairs: Rows  # sorted: from, to
    transitions: Floats  # A, for each pair
    emissions: Floats  # B, for each entry, from its tag's state


def count_models(
    sentences: Sequence[Chunked], entry_tags: NDArray[np.int64], tag_count: int
) -> Counts:
    chunks: dict[tuple[int, ...], int] = {}
    entries, kinds, chunk_states = [], [], []
    for words, pieces in sentences:
        at = 0
        for kind, size in pieces:
            state = chunks.setdefault(tuple(words[at : at + size]), 1 + tag_count + len(chunks))
            kinds += [kind] * size
            chunk_states += [state] + [-1] * (size - 1)
            at += size
        entries += [*words, -1]
        kinds.append(0)
        chunk_states.append(0)
    entry = np.array(entries)
    as_tags, as_chunks = np.where(entry < 0, 0, 1 + entry_tags[entry]), np.array(chunk_states)
    size = 1 + tag_count + len(chunks)
    states, emissions = np.zeros((size, len(MODELS))), np.zeros((len(entry_tags), len(MODELS)))
    labelled = []
    for column, model in enumerate(MODELS):
        is_lexical = np.array([letter == "L" for letter in model])[kinds]
        stream = np.where(is_lexical, as_chunks, as_tags)
        stream = stream[stream >= 0].astype(np.uint32)
        states[:, column] = np.bincount(stream, minlength=size)
        emitted = entry[~is_lexical & (entry >= 0)]
        emissions[:, column] = np.bincount(emitted, minlength=len(entry_tags))
        pairs = ngrams_of(stream, 2)[stream > 0]
        labelled.append(np.column_stack([pairs, np.full(len(pairs), column, np.uint32)]))
    tally = Tally.of(np.concatenate(labelled))
    is_first = np.concatenate([[True], (tally.rows[1:, :2] != tally.rows[:-1, :2]).any(axis=1)])
    transitions = np.zeros((int(is_first.sum()), len(MODELS)))
    transitions[np.cumsum(is_first) - 1, tally.rows[:, 2]] = tally.counts
    return Counts(chunks, states, tally.rows[is_first, :2], transitions, emissions)

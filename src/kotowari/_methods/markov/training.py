"""Trains the lexicalised Markov tagger: count five models, and add them up."""

from collections import Counter, defaultdict
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kotowari._corpus.job import Trained, TrainingJob
from kotowari._corpus.vocabulary import FOLDS, Vocabulary
from kotowari._corpus.word_tagger_training import word_buffers
from kotowari._doc.tags import Tag
from kotowari._learn.learner import FeatureIndex, Learner
from kotowari._learn.maxent import fit_maxent
from kotowari._lexicon.trie_builder import pack_trie
from kotowari._lm.smoothing import to_costs
from kotowari._methods.markov.chunks import chunks_of
from kotowari._methods.markov.counts import (
    MODELS,
    ChunkedSentence,
    Floats,
    ModelCounts,
    count_models,
)
from kotowari._methods.markov.guesser import SEEN_BUCKET, WEIGHT_SCALE, keys_of_words
from kotowari._methods.markov.weights import PUBLISHED, HeldOutLattice, fit_weights, parse_weights
from kotowari._store.arrays import Buffers, prefixed

OPTIONS = {"weights": PUBLISHED, "guesser": True}
_DICTIONARY_COUNT = 1 / 16
_GUESS_COUNT = 1 / 256
_UNSEEN_PAIR_COUNT = 1 / 256
_OPEN_TAG_COVERAGE = 0.995
_MAX_OPEN_TAGS = 40
_MAX_GUESSER_WORDS = 30_000
_MAX_HELD_OUT_SENTENCES = 1000
_WORD_BREAK = "\n"  # in the key of a chunk; no word holds one
_NEVER = 65535  # as a stored cost: a probability of 0
_NEGLIGIBLE_WEIGHT = 0.01


def train(job: TrainingJob) -> Trained:
    fits_weights = job.options["weights"] == "em"
    weights = np.ones(len(MODELS)) if fits_weights else parse_weights(job.options["weights"])
    job.progress.begin("Counting")
    vocabulary = Vocabulary(job.corpus, job.dictionary, prunes=False)
    tags = vocabulary.tags
    entry_tags = np.array([entry.tag for entry in vocabulary.entries])
    sentences = [
        ChunkedSentence(
            entries=[vocabulary.entry_of(word) for _, _, word in sentence.spans()],
            chunks=chunks_of(sentence),
        )
        for sentence in job.corpus.sentences
    ]
    if fits_weights and len(sentences) > 1:
        job.progress.begin("Fitting weights")
        by_fold = list(zip(sentences, vocabulary.folds, strict=True))
        rest = count_models([each for each, fold in by_fold if fold != 0], entry_tags, len(tags))
        held_out = [each.entries for each, fold in by_fold if fold == 0][:_MAX_HELD_OUT_SENTENCES]
        weights = fit_weights(HeldOutLattice(rest, held_out, entry_tags))
    counts = count_models(sentences, entry_tags, len(tags))

    job.progress.begin("Learning to guess")
    listed = vocabulary.listed()
    is_seen = vocabulary.counts_elsewhere() > 0
    frequency_buckets = np.where(is_seen, SEEN_BUCKET, listed).astype(np.uint8)
    markov = {
        **_cost_arrays(counts, weights, vocabulary, listed, job.options["guesser"]),
        **_chunk_arrays(counts, weights, vocabulary),
        **_train_guesser(vocabulary, frequency_buckets),
        "standings": frequency_buckets[FOLDS],
    }
    settings = {
        "guesser": job.options["guesser"],
        "weights": dict(zip(MODELS, weights.round(4).tolist(), strict=True)),
    }
    no_tag = Tag("", "", ("_",) * len(tags[0].fields))
    buffers = word_buffers(vocabulary, job) | prefixed("markov", markov)
    return Trained([*tags, no_tag], settings, buffers)


def _cost_arrays(
    counts: ModelCounts,
    weights: Floats,
    vocabulary: Vocabulary,
    listed: NDArray[np.bool_],
    has_guesser: bool,
) -> dict[str, Any]:
    """The costs of transitions and emissions, from the weighted sum of the models' counts."""
    tag_count = len(vocabulary.tags)
    tag_states = 1 + np.array([entry.tag for entry in vocabulary.entries])
    states = counts.states @ weights
    transitions = counts.transitions @ weights
    emissions = counts.emissions @ weights + _DICTIONARY_COUNT * listed
    emitted = states + _DICTIONARY_COUNT * np.bincount(tag_states, listed, len(states))
    # With the guesser on, nothing may lack a path, so any tag can follow any tag.
    unseen_pair_count = _UNSEEN_PAIR_COUNT * weights[MODELS.index("PPP")] if has_guesser else 0
    in_use = transitions > 0
    sources, targets = counts.pairs[in_use].T
    tag_totals = np.maximum(emitted[1 : tag_count + 1], _DICTIONARY_COUNT)
    return {
        "offsets": np.searchsorted(sources, np.arange(len(states) + 1)).astype(np.uint32),
        "targets": np.ascontiguousarray(targets),
        "transition_costs": _costs(transitions[in_use], states[sources]),
        "unseen_costs": _costs(
            np.full(tag_count + 1, unseen_pair_count), np.maximum(states[: tag_count + 1], 1)
        ),
        "emission_costs": _costs(emissions, emitted[tag_states]),
        "guess_costs": _costs(np.full(tag_count, _GUESS_COUNT), tag_totals),
    }


def _costs(counts: Floats, totals: Floats) -> NDArray[np.uint16]:
    costs = np.clip(to_costs(counts / np.maximum(totals, 1e-300)), 0, _NEVER - 1)
    return np.where(counts > 0, costs, _NEVER).astype(np.uint16)


def _chunk_arrays(counts: ModelCounts, weights: Floats, vocabulary: Vocabulary) -> dict[str, Any]:
    """A trie from a chunk's words to its states, and the entries of each state."""
    in_use = counts.states @ weights > 0
    by_words = defaultdict(list)
    for chunk, state in counts.chunks.items():
        if in_use[state]:
            words = _WORD_BREAK.join(vocabulary.entries[entry].spelling for entry in chunk)
            by_words[words].append(state)
    return {
        **prefixed("trie", pack_trie({words: at for at, words in enumerate(by_words, 1)})),
        "chunk_offsets": np.cumsum([0, *map(len, by_words.values())], dtype=np.uint32),
        "chunk_states": np.array([s for states in by_words.values() for s in states], np.uint32),
        "entry_offsets": np.cumsum([0, *map(len, counts.chunks)], dtype=np.uint32),
        "entries": np.array([entry for chunk in counts.chunks for entry in chunk], np.uint32),
    }


def _train_guesser(vocabulary: Vocabulary, frequency_buckets: NDArray[np.uint8]) -> Buffers:
    """Maximum entropy over the open tags, from the words that the other folds lack."""
    tags: list[int] = []
    keys: list[list[int]] = []
    for words, word_tags, fold in vocabulary.tagged_sentences():
        buckets = frequency_buckets[fold]
        unseen = [
            at
            for at, entries in enumerate(map(vocabulary.entries_of, words))
            if buckets[entries.start : entries.stop].max() < SEEN_BUCKET
        ]
        if unseen and len(keys) < _MAX_GUESSER_WORDS:
            keys += keys_of_words(vocabulary.lexicon, buckets, words, unseen)
            tags += [word_tags[at] for at in unseen]
    open_tags = _open_tags(tags)
    columns = {tag: at for at, tag in enumerate(open_tags)}
    index = FeatureIndex(Learner(1), len(columns))
    offsets, labels = [], []
    for word_keys, tag in zip(keys, tags, strict=True):
        if tag in columns:
            offsets.append([index.offset(key) for key in word_keys])
            labels.append(columns[tag])
    weights = np.zeros(0)
    if labels:
        weights = fit_maxent(np.array(offsets) // len(columns), np.array(labels), len(columns))
    table = index.pack(weights.astype(np.float32).ravel(), WEIGHT_SCALE, _NEGLIGIBLE_WEIGHT)
    return {"open_tags": np.array(open_tags, np.uint16), **prefixed("guesses", table)}


def _open_tags(unseen_tags: list[int]) -> list[int]:
    """The commonest tags of unseen words, enough to cover nearly all. There is at least one."""
    open_tags = []
    covered = 0
    for tag, count in Counter(unseen_tags).most_common(_MAX_OPEN_TAGS):
        if covered > _OPEN_TAG_COVERAGE * len(unseen_tags):
            break
        open_tags.append(tag)
        covered += count
    return open_tags or [0]

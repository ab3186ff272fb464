"""Trains the lexicalised Markov tagger: count five models, and add them up."""

from collections import Counter, defaultdict
from typing import Any

import numpy as np

from kotowari._doc.tags import Tag
from kotowari._learn.learner import Learner, Rows
from kotowari._learn.maxent import fit_maxent
from kotowari._learn.smoothing import to_costs
from kotowari._lexicon.trie_builder import pack_trie
from kotowari._store.arrays import Buffers, prefixed
from kotowari._taggers.job import Trained, TrainingJob
from kotowari._taggers.markov.chunks import chunks_of
from kotowari._taggers.markov.counts import MODELS, Chunked, Counts, Floats, count_models
from kotowari._taggers.markov.guesser import UNIT, keys_of_words
from kotowari._taggers.markov.weights import PUBLISHED, HeldOut, fit_weights, parse_weights
from kotowari._taggers.vocabulary import FOLDS, Vocabulary
from kotowari._taggers.words.training import word_buffers

OPTIONS = {"weights": PUBLISHED, "guesser": True}
_DICTIONARY_COUNT = 1 / 16
_GUESS_COUNT = 1 / 256
_UNSEEN_PAIR_COUNT = 1 / 256
_OPEN_TAG_COVERAGE = 0.995
_MAX_OPEN_TAGS = 40
_MAX_GUESSER_WORDS = 30_000
_MAX_HELD_OUT_SENTENCES = 1000
_WORD_BREAK = "\n"  # in the key of a chunk; no word holds one


def train(job: TrainingJob) -> Trained:
    fits_weights = job.options["weights"] == "em"
    weights = np.ones(len(MODELS)) if fits_weights else parse_weights(job.options["weights"])
    job.progress.begin("Counting")
    vocabulary = Vocabulary(job.corpus, job.dictionary, prunes=False)
    tags, entry_tags = vocabulary.tags, np.array([entry.tag for entry in vocabulary.entries])
    sentences: list[Chunked] = [
        ([vocabulary.entry_of(word) for _, _, word in sentence.spans()], chunks_of(sentence))
        for sentence in job.corpus.sentences
    ]
    if fits_weights and len(sentences) > 1:
        job.progress.begin("Fitting weights")
        by_fold = list(zip(sentences, vocabulary.folds, strict=True))
        rest = count_models([each for each, fold in by_fold if fold], entry_tags, len(tags))
        held_out = [each[0] for each, fold in by_fold if not fold][:_MAX_HELD_OUT_SENTENCES]
        weights = fit_weights(HeldOut(rest, held_out, entry_tags))
    counts = count_models(sentences, entry_tags, len(tags))

    job.progress.begin("Learning to guess")
    listed = vocabulary.listed()
    standings = np.where(vocabulary.counts_elsewhere() > 0, 2, listed).astype(np.uint8)
    markov = {
        **_tables(counts, weights, vocabulary, listed, job.options["guesser"]),
        **_chunk_arrays(counts, weights, vocabulary),
        **_guesser(vocabulary, standings),
        "standings": standings[FOLDS],
    }
    settings = {
        "guesser": job.options["guesser"],
        "weights": dict(zip(MODELS, weights.round(4).tolist(), strict=True)),
    }
    no_tag = Tag("", "", ("_",) * len(tags[0].fields))
    buffers = word_buffers(vocabulary, job) | prefixed("markov", markov)
    return Trained([*tags, no_tag], settings, buffers)


def _tables(
    counts: Counts, weights: Floats, vocabulary: Vocabulary, listed: Any, guesses: bool
) -> dict[str, Any]:
    tag_count = len(vocabulary.tags)
    tag_states = 1 + np.array([entry.tag for entry in vocabulary.entries])
    states, transitions = counts.states @ weights, counts.transitions @ weights
    emissions = counts.emissions @ weights + _DICTIONARY_COUNT * listed
    emitted = states + _DICTIONARY_COUNT * np.bincount(tag_states, listed, len(states))
    # With the guesser on, nothing may lack a path: any tag can follow any tag, faintly.
    faint = _UNSEEN_PAIR_COUNT * weights[0] if guesses else 0
    pairs, transitions = counts.pairs[transitions > 0], transitions[transitions > 0]
    sizes = np.maximum(emitted[1 : tag_count + 1], _DICTIONARY_COUNT)
    return {
        "offsets": np.searchsorted(pairs[:, 0], np.arange(len(states) + 1)).astype(np.uint32),
        "targets": np.ascontiguousarray(pairs[:, 1]),
        "transition_costs": _costs(transitions, states[pairs[:, 0]]),
        "unseen_costs": _costs(
            np.full(tag_count + 1, faint), np.maximum(states[: tag_count + 1], 1)
        ),
        "emission_costs": _costs(emissions, emitted[tag_states]),
        "guess_costs": _costs(np.full(tag_count, _GUESS_COUNT), sizes),
    }


def _costs(counts: Floats, totals: Floats) -> Any:
    """65535 stands for a probability of 0."""
    costs = np.clip(to_costs(counts / np.maximum(totals, 1e-300)), 0, 65534)
    return np.where(counts > 0, costs, 65535).astype(np.uint16)


def _chunk_arrays(counts: Counts, weights: Floats, vocabulary: Vocabulary) -> dict[str, Any]:
    in_use = counts.states @ weights > 0
    by_words = defaultdict(list)
    for chunk, state in counts.chunks.items():
        if in_use[state]:
            by_words[_WORD_BREAK.join(vocabulary.entries[at].spelling for at in chunk)].append(
                state
            )
    return {
        **prefixed("trie", pack_trie({words: at for at, words in enumerate(by_words, 1)})),
        "chunk_offsets": np.cumsum([0, *map(len, by_words.values())], dtype=np.uint32),
        "chunk_states": np.array([s for states in by_words.values() for s in states], np.uint32),
        "entry_offsets": np.cumsum([0, *map(len, counts.chunks)], dtype=np.uint32),
        "entries": np.array([entry for chunk in counts.chunks for entry in chunk], np.uint32),
    }


def _guesser(vocabulary: Vocabulary, standings: Any) -> Buffers:
    """Maximum entropy over the open tags, from the words that the other folds lack."""
    lexicon, tags = vocabulary.lexicon, []
    keys: list[list[int]] = []
    for words, word_tags, fold in vocabulary.tagged_sentences():
        spans = map(vocabulary.entries_of, words)
        new = [
            at for at, span in enumerate(spans) if standings[fold, span.start : span.stop].max() < 2
        ]
        if new and len(keys) < _MAX_GUESSER_WORDS:
            keys += keys_of_words(lexicon, standings[fold], words, new)
            tags += [word_tags[at] for at in new]
    ranked = Counter(tags).most_common(_MAX_OPEN_TAGS) or [(0, 0)]
    before = np.cumsum([0, *(count for _, count in ranked)])
    open_tags = [
        tag for at, (tag, _) in enumerate(ranked) if before[at] <= _OPEN_TAG_COVERAGE * len(tags)
    ]
    lanes = {tag: at for at, tag in enumerate(open_tags)}
    rows = Rows(Learner(1), len(open_tags))
    events = [(each, lanes[tag]) for each, tag in zip(keys, tags, strict=True) if tag in lanes]
    weights = np.zeros(0)
    if events:
        features = np.array([[rows.offset(key) for key in each] for each, _ in events])
        weights = fit_maxent(features // len(lanes), np.array([y for _, y in events]), len(lanes))
    return {
        "open_tags": np.array(open_tags, np.uint16),
        **prefixed("guesses", rows.pack(weights.astype(np.float32).ravel(), UNIT, 0.01)),
    }

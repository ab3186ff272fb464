"""Trains the structural model from a treebank whose arcs point right."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kotowari._corpus.decoder_training import train_decoder
from kotowari._corpus.job import Trained, TrainingJob
from kotowari._corpus.rare_words import Morpheme, RareWords
from kotowari._corpus.unknown_tags import unknown_tags
from kotowari._corpus.vocabulary import Vocabulary
from kotowari._errors import UsageError
from kotowari._lm.smoothing import BUCKETS, bucket_of, fit_interpolation
from kotowari._methods.structural.model import (
    EVENT_TYPE_COUNT,
    LEVEL_COUNT,
    STACK_LIMIT,
    StructuralModel,
)
from kotowari._methods.structural.treebank import Treebank
from kotowari._parsers.bunsetsu.training import function_tags, train_chunker
from kotowari._parsers.parser import tagged_doc
from kotowari._parsers.trees import ParserExample, has_bunsetsu_tree, head_final_tree, is_projective
from kotowari._progress import Progress
from kotowari._store.arrays import Arrays, prefixed
from kotowari._text.folding import fold

OPTIONS = {"lexicalise": "selective"}


def train(job: TrainingJob) -> Trained:
    choice = job.options["lexicalise"]
    if choice not in ("selective", "all", "none"):
        raise UsageError(f"lexicalise must be selective, all or none, not {choice!r}")
    job.progress.begin("Building the lexicon")
    vocabulary = Vocabulary(job.corpus, job.dictionary, prunes=False)
    tags = vocabulary.tags
    entries = vocabulary.entries
    # A word is known if it is in two or more parts of the corpus. The symbols from 1 on are the
    # unknown word of each tag, and then the known words from the most frequent down.
    known = sorted((e for e in entries if len(e.folds or ()) > 1), key=lambda e: -e.count)
    symbols = {(e.spelling, e.tag): at for at, e in enumerate(known, len(tags) + 1)}
    symbol_tags = [*tags, *(tags[entry.tag] for entry in known)]
    is_function = function_tags(job.corpus, tags)
    # A word's class is its part of speech, or for a function word the finer tag group.
    closed = {tag.group for tag in compress(tags, is_function)}
    arrays: dict[str, Any] = {
        "kinds": _numbered(tag.group if tag.group in closed else tag.pos for tag in symbol_tags),
        "tags": _numbered((tag.pos, *tag.form[2:]) for tag in symbol_tags),  # with its inflection
        "is_lexical": bytes(len(tags) + 1) + bytes([choice == "all"]) * len(known),
        "weights": np.zeros(EVENT_TYPE_COUNT * LEVEL_COUNT * BUCKETS, np.uint16),
    }
    model = StructuralModel(Arrays(arrays))
    treebank = Treebank(model)
    examples = _examples(vocabulary)
    trees_with, skipped = _add_trees(treebank, vocabulary, symbols, examples, is_function)
    job.progress.note("skipped: " + ", ".join(f"{n:,} {why}" for why, n in skipped.items()))
    if not len(treebank):
        raise UsageError(
            "the structural method needs KNP trees, or CoNLL-U trees whose arcs all point right"
        )
    weights = _fit_weights(model, treebank)
    if choice == "selective":
        _select_words(
            treebank, {symbol: trees_with[symbol] for symbol in symbols.values()}, job.progress
        )
        weights = _fit_weights(model, treebank)

    job.progress.begin("Estimating unknown words")
    lexicon = {(e.spelling, e.tag): Morpheme([], is_listed=bool(e.listing)) for e in entries}
    counts = {(e.spelling, e.tag): e.count for e in entries if e.count}
    shapes = unknown_tags(vocabulary)
    arrays |= RareWords(lexicon, symbols, counts, len(tags)).pack([*lexicon], shapes["tags"])
    arrays |= {"weights": weights, "is_lexical": model.lexical_symbols()}
    arrays |= prefixed("counts", model.counts.pack()) | prefixed("unknown_tags", shapes)
    chunked = [(doc, gold) for doc, gold in examples if has_bunsetsu_tree(gold)]
    chunker_settings, chunker_buffers = (
        train_chunker(chunked, tags, job.seed) if chunked else ({}, {})
    )
    settings = {
        "generative": True,
        "parser": {"kind": "structural", **chunker_settings},
        "trees": {
            "counted": len(treebank),
            **skipped,
            "lexicalised_words": sum(arrays["is_lexical"]),
        },
    }
    buffers = {
        **prefixed("lexicon", vocabulary.buffers),
        **prefixed("glossary", train_decoder(vocabulary, job.seed, uses_context=False)),
        **prefixed("structural", arrays),
        **prefixed("parser", {**chunker_buffers, "is_function": is_function}),
    }
    return Trained(tags, settings, buffers)


def _numbered(values: Iterable[object]) -> NDArray[np.uint32]:
    """A number for each distinct value, after a 0 for the unused symbol."""
    numbers: dict[object, int] = {}
    return np.array([0, *(numbers.setdefault(value, len(numbers)) for value in values)], np.uint32)


def _examples(vocabulary: Vocabulary) -> list[ParserExample]:
    examples = []
    for sentence in vocabulary.corpus.sentences:
        words = [
            (start, end, vocabulary.tag_ids[word.tag.fields], None)
            for start, end, word in sentence.spans()
        ]
        if len(words) == len((plain := sentence.without_blanks()).words):
            examples.append((tagged_doc(sentence.text, vocabulary.tags, words), plain))
    return examples


def _add_trees(
    treebank: Treebank,
    vocabulary: Vocabulary,
    symbols: Mapping[tuple[str, int], int],
    examples: Sequence[ParserExample],
    is_function: NDArray[np.uint8],
) -> tuple[dict[int, list[int]], dict[str, int]]:
    """Returns the trees that hold each symbol, and how many sentences were skipped, and why."""
    trees_with: dict[int, list[int]] = defaultdict(list)
    too_many_trees = f"over_{STACK_LIMIT}_trees"
    skipped = {"not_head_final": 0, "crossing": 0, too_many_trees: 0}
    for _, sentence in examples:
        tags = [vocabulary.tag_ids[word.tag.fields] for word in sentence.words]
        spellings = (fold(word.surface) for word in sentence.words)
        morphemes = [
            symbols.get((spelling, tag), tag + 1)
            for spelling, tag in zip(spellings, tags, strict=True)
        ]
        heads = head_final_tree(sentence, is_function[tags].tolist())
        if not heads:
            skipped["not_head_final"] += 1
        elif not is_projective(heads):
            skipped["crossing"] += 1
        elif not treebank.add(morphemes, heads):
            skipped[too_many_trees] += 1
        else:
            for symbol in set(morphemes):
                trees_with[symbol].append(len(treebank) - 1)
    return trees_with, skipped


def _fit_weights(model: StructuralModel, treebank: Treebank) -> NDArray[np.uint16]:
    """Deleted interpolation, with each sentence as a part."""
    counts = treebank.held_out_counts()
    fitted = []
    for event_type in range(EVENT_TYPE_COUNT):
        events = counts.event_types == event_type
        contexts = counts.contexts[events].T.astype(np.float64)
        frequencies = list(counts.outcomes[events].T / np.maximum(contexts, 1))
        buckets = [bucket_of(level) for level in contexts]
        uniform = 1 / counts.choices[events]
        ones = np.ones(len(uniform), np.int64)
        fitted.append(fit_interpolation(frequencies, buckets, ones, uniform))
    weights = (np.ravel(fitted) * 65535).astype(np.uint16)
    model.set_weights(weights.tolist())
    return weights


def _select_words(
    treebank: Treebank, trees_with: Mapping[int, list[int]], progress: Progress
) -> None:
    """From the most frequent down, a word stays lexicalised if its own sentences parse better."""
    for symbol in progress.track(trees_with, "Selecting words"):
        trees = np.array(trees_with[symbol], np.int64)
        before = treebank.correct_heads(trees)
        treebank.toggle_lexical(symbol, trees)
        if treebank.correct_heads(trees) <= before:
            treebank.toggle_lexical(symbol, trees)

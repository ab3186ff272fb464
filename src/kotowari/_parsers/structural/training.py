"""Trains the structural model from a treebank whose arcs point right."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kotowari._errors import UsageError
from kotowari._learn.smoothing import BUCKETS, bucket_of, fit_interpolation
from kotowari._parsers.bunsetsu.training import function_tags, train_chunker
from kotowari._parsers.parser import tagged_doc
from kotowari._parsers.structural.model import DRAW_COUNT, LEVELS, ROW_LIMIT, StructuralModel
from kotowari._parsers.structural.treebank import Treebank
from kotowari._parsers.trees import Example, has_bunsetsu_tree, head_final_tree, is_projective
from kotowari._progress import Progress
from kotowari._store.arrays import Arrays, prefixed
from kotowari._taggers.glossary_training import train_glossary
from kotowari._taggers.job import Trained, TrainingJob
from kotowari._taggers.rare_words import Morpheme, RareWords
from kotowari._taggers.unknown_tags import unknown_tags
from kotowari._taggers.vocabulary import Vocabulary
from kotowari._text.folding import fold

OPTIONS = {"lexicalise": "selective"}


def train(job: TrainingJob) -> Trained:
    choice = job.options["lexicalise"]
    if choice not in ("selective", "all", "none"):
        raise UsageError(f"lexicalise must be selective, all or none, not {choice!r}")
    job.progress.begin("Building the lexicon")
    vocabulary = Vocabulary(job.corpus, job.dictionary, prunes=False)
    tags, entries = vocabulary.tags, vocabulary.entries
    known = sorted((e for e in entries if len(e.folds or ()) > 1), key=lambda e: -e.count)
    symbols = {(e.spelling, e.tag): at for at, e in enumerate(known, len(tags) + 1)}
    symbol_tags = [*tags, *(tags[entry.tag] for entry in known)]
    is_function = function_tags(job.corpus, tags)
    closed = {tag.group for tag in compress(tags, is_function)}
    own: dict[str, Any] = {
        "kinds": _numbered(tag.group if tag.group in closed else tag.pos for tag in symbol_tags),
        "tags": _numbered((tag.pos, *tag.form[2:]) for tag in symbol_tags),
        "is_lexical": bytes(len(tags) + 1) + bytes([choice == "all"]) * len(known),
        "weights": np.zeros(DRAW_COUNT * LEVELS * BUCKETS, np.uint16),
    }
    model = StructuralModel(Arrays(own))
    treebank = Treebank(model)
    examples = _examples(vocabulary)
    holders, skipped = _add_trees(treebank, vocabulary, symbols, examples, is_function)
    job.progress.note("skipped: " + ", ".join(f"{n:,} {why}" for why, n in skipped.items()))
    if not len(treebank):
        raise UsageError(
            "the structural method needs KNP trees, or CoNLL-U trees whose arcs all point right"
        )
    weights = _fit_weights(model, treebank)
    if choice == "selective":
        _select_words(treebank, {s: holders[s] for s in symbols.values()}, job.progress)
        weights = _fit_weights(model, treebank)

    job.progress.begin("Estimating unknown words")
    lexicon = {(e.spelling, e.tag): Morpheme([], is_listed=bool(e.listing)) for e in entries}
    counts = {(e.spelling, e.tag): e.count for e in entries if e.count}
    shapes = unknown_tags(vocabulary)
    own |= RareWords(lexicon, symbols, counts, len(tags)).pack([*lexicon], shapes["tags"])
    own |= {"weights": weights, "is_lexical": model.lexical_symbols()}
    own |= prefixed("counts", model.counts.pack()) | prefixed("unknown_tags", shapes)
    chunked = [example for example in examples if has_bunsetsu_tree(example[1])]
    chunker, chunker_buffers = train_chunker(chunked, tags, job.seed) if chunked else ({}, {})
    settings = {
        "generative": True,
        "parser": {"kind": "structural", **chunker},
        "trees": {"counted": len(treebank), **skipped, "lexicalised_words": sum(own["is_lexical"])},
    }
    buffers = {
        **prefixed("lexicon", vocabulary.buffers),
        **prefixed("glossary", train_glossary(vocabulary, job.seed, uses_context=False)),
        **prefixed("structural", own),
        **prefixed("parser", {**chunker_buffers, "is_function": is_function}),
    }
    return Trained(tags, settings, buffers)


def _numbered(values: Iterable[object]) -> NDArray[np.uint32]:
    """A number for each distinct value, after a 0 for the unused symbol."""
    numbers: dict[object, int] = {}
    return np.array([0, *(numbers.setdefault(value, len(numbers)) for value in values)], np.uint32)


def _examples(vocabulary: Vocabulary) -> list[Example]:
    examples = []
    for sentence in vocabulary.corpus.sentences:
        rows = [
            (s, e, vocabulary.tag_ids[word.tag.fields], None) for s, e, word in sentence.spans()
        ]
        if len(rows) == len((plain := sentence.without_blanks()).words):
            examples.append((tagged_doc(sentence.text, vocabulary.tags, rows), plain))
    return examples


def _add_trees(
    treebank: Treebank,
    vocabulary: Vocabulary,
    symbols: Mapping[tuple[str, int], int],
    examples: Sequence[Example],
    is_function: NDArray[np.uint8],
) -> tuple[dict[int, list[int]], dict[str, int]]:
    """Returns the trees that hold each symbol, and how many sentences were skipped, and why."""
    holders: dict[int, list[int]] = defaultdict(list)
    leftward, crossing, wide = "not_head_final", "crossing", f"over_{ROW_LIMIT}_trees"
    skipped = dict.fromkeys((leftward, crossing, wide), 0)
    for _, sentence in examples:
        tags = [vocabulary.tag_ids[word.tag.fields] for word in sentence.words]
        spellings = (fold(word.surface) for word in sentence.words)
        row = [symbols.get(key, key[1] + 1) for key in zip(spellings, tags, strict=True)]
        heads = head_final_tree(sentence, is_function[tags].tolist())
        if heads is None or not is_projective(heads):
            skipped[crossing if heads else leftward] += 1
        elif not treebank.add(row, heads):
            skipped[wide] += 1
        else:
            for symbol in set(row):
                holders[symbol].append(len(treebank) - 1)
    return holders, skipped


def _fit_weights(model: StructuralModel, treebank: Treebank) -> NDArray[np.uint16]:
    """Deleted interpolation, with each sentence as a part."""
    rows, fitted = treebank.held_out_counts(), []
    for draw in range(DRAW_COUNT):
        own = rows[rows[:, 0] == draw].astype(np.float64)
        histories, outcomes = own[:, 2::2].T, own[:, 3::2].T
        frequencies, buckets = [*outcomes / np.maximum(histories, 1)], [*map(bucket_of, histories)]
        ones = np.ones(len(own), np.int64)
        fitted.append(fit_interpolation(frequencies, buckets, ones, 1 / own[:, 1]))
    weights = (np.ravel(fitted) * 65535).astype(np.uint16)
    model.set_weights(weights.tolist())
    return weights


def _select_words(treebank: Treebank, holders: Mapping[int, list[int]], progress: Progress) -> None:
    """From the most frequent down, a word stays lexicalised if its own sentences parse better."""
    for symbol in progress.track(holders, "Selecting words"):
        trees = np.array(holders[symbol], np.int64)
        before = treebank.right_heads(trees)
        treebank.toggle(symbol, trees)
        if treebank.right_heads(trees) <= before:
            treebank.toggle(symbol, trees)

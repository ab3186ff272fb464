"""Trains the type classifier of a finished model, on raw text.

Nouns that the lexicon has only from a dictionary play the new words. They are hidden from the
tagger, which then treats them as it will treat new ones. A noun's label is the tag that it mostly
gets while it is known.
"""

import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress
from pathlib import Path

import numpy as np
from scipy import sparse

from kotowari._adapt.discovery import candidates_in, occurrences_of
from kotowari._adapt.gazetteer import NOUN, ORGANISATION, PERSON, PLACE, Gazetteer, flags_of
from kotowari._adapt.listed import Listings
from kotowari._adapt.novelty import NoveltyJudge
from kotowari._adapt.raw_text import stream_of
from kotowari._adapt.type_classifier import SAMPLED_OCCURRENCES, TypeClassifier
from kotowari._adapt.type_features import BIAS, Features, cue_shares, list_features, text_features
from kotowari._components import Components
from kotowari._corpus.job import collector_paused
from kotowari._errors import UsageError
from kotowari._formats.word_classes import NOUNS, class_of
from kotowari._learn.maxent import fit_real_maxent
from kotowari._lexicon.trie_builder import pack_trie
from kotowari._registry import open_model
from kotowari._store.arrays import prefixed
from kotowari._store.model_file import write_model
from kotowari._text.batches import ONE_THREAD
from kotowari._text.decoding import StrPath
from kotowari._text.kana import is_kanji
from kotowari._unknown.features import text_keys
from kotowari._unknown.local import LocalModel
from kotowari._unknown.stream import TokenStream

_FOLDS = 2  # with all hidden at once, too many would run into their neighbours
_MIN_COUNT = 2
_FEW_OCCURRENCES = 4
_MIN_EXAMPLES = 4  # that have a feature, for it to get weights; a word makes two
_TELLING_SHARE = 0.2  # of a noun's uses before a cue, for another label to be distrusted
_VARIANCE = 0.15
_PRIOR_DISCOUNT = 0.3  # names are commoner among new words than among a dictionary's
_PRIOR_COUNT = 200  # keeps a class with few examples from gaining too much by that


def write_without(components: Components, words: set[str], output: StrPath) -> None:
    """Write the model again, with a lexicon that lacks these spellings."""
    kept = {key: value for key, value in components.lexicon.trie.items() if key not in words}
    buffers = {**components.file.arrays.verified(), **prefixed("lexicon.trie", pack_trie(kept))}
    write_model(output, components.file.description, buffers)


@collector_paused()
def train_type_classifier(
    components: Components, batches: Sequence[list[str]], gazetteer: Gazetteer
) -> TypeClassifier:
    open_tags = components.unknown.open_tags.tolist()
    nouns = [tag for tag in open_tags if class_of(components.tags[tag].name) in NOUNS]
    gold = _usual_tags(components, stream_of(components, batches, ONE_THREAD), nouns)
    gold = _without_mislabelled(components, gold, gazetteer)
    listings = Listings(components)
    parts: list[Features] = []
    classes: list[int] = []
    with tempfile.TemporaryDirectory() as folder:
        for fold in range(_FOLDS):
            hidden = {word: gold[word] for word in sorted(gold)[fold::_FOLDS]}
            write_without(components, set(hidden), path := Path(folder, str(fold)))
            blind = Components(*open_model(path))
            for words, features in _examples(blind, batches, hidden, listings, gazetteer):
                parts.append(replace(features, rows=features.rows + len(classes)))
                classes += (nouns.index(gold[word]) for word in words)
    if not classes:
        raise UsageError("the text has no noun that the model knows from a dictionary alone")
    features = Features.joined(parts)
    keys, counts = np.unique(features.keys, return_counts=True)
    keys = keys[counts >= _MIN_EXAMPLES]
    values = features.matrix(len(classes), keys)
    weights = fit_real_maxent(values, np.array(classes), len(nouns), _VARIANCE)
    priors = np.log(np.bincount(classes, minlength=len(nouns)) + _PRIOR_COUNT)
    weights[keys == text_keys([BIAS])] -= _PRIOR_DISCOUNT * (priors - priors.mean())
    labels = np.array([*map(open_tags.index, nouns)])
    return TypeClassifier(labels, LocalModel(keys, sparse.csr_array(weights)), gazetteer)


def _usual_tags(components: Components, stream: TokenStream, nouns: list[int]) -> dict[str, int]:
    """Of the nouns that the corpus lacks: the tagger remembers the others even when hidden."""
    lexicon = components.lexicon
    seen = components.file.arrays.section("lexicon").get("seen", "B", length=len(lexicon))
    is_known = ~stream.is_unknown & (stream.words > 0)
    cells = stream.words[is_known], stream.tags[is_known]
    counts = sparse.csr_array((np.ones(len(cells[0])), cells))
    tags = counts.argmax(axis=1)
    wanted = np.isin(tags, nouns) & (counts.sum(axis=1) >= _MIN_COUNT)
    usual = {stream.spellings[word]: int(tags[word]) for word in np.flatnonzero(wanted)}
    return {
        word: tag
        for word, tag in usual.items()
        if (entries := lexicon.entries(word)) and not any(seen[entry] for entry in entries)
    }


def _without_mislabelled(
    components: Components, gold: dict[str, int], gazetteer: Gazetteer
) -> dict[str, int]:
    """JUMAN's dictionary took many foreign names from Wikipedia as plain nouns."""
    return {
        word: tag
        for (word, tag), flags in zip(gold.items(), flags_of(gazetteer, [*gold]), strict=True)
        if class_of(components.tags[tag].name) != "noun"
        or any(map(is_kanji, word))
        or flags & NOUN
        or not flags & (PERSON | PLACE | ORGANISATION)
    }


def _examples(
    blind: Components,
    batches: Sequence[list[str]],
    hidden: dict[str, int],
    listings: Listings,
    gazetteer: Gazetteer,
) -> Iterator[tuple[list[str], Features]]:
    """Each word twice: with all that is known of it, and as a rare word that no list has."""
    stream = stream_of(blind, batches, ONE_THREAD)
    candidates = candidates_in(blind, stream, _MIN_COUNT, NoveltyJudge(blind, stream, listings))
    kept = {word: each for word, each in candidates.items() if word in hidden}
    if kept:
        # The dictionary has ソート and many like it as plain nouns, although they take する.
        kinds = np.array([class_of(blind.tags[hidden[word]].name) for word in kept])
        shares = cue_shares(stream, occurrences_of(kept))
        clashes = [(each >= _TELLING_SHARE) & (kinds != kind) for kind, each in shares.items()]
        kept = dict(compress(kept.items(), ~np.any(clashes, axis=0)))
    if kept:
        found = occurrences_of(kept)
        in_text = text_features(blind, stream, found.thinned(SAMPLED_OCCURRENCES))
        in_list = list_features(found.spellings, listings, gazetteer)
        yield found.spellings, Features.joined([in_text, in_list])
        yield found.spellings, text_features(blind, stream, found.thinned(_FEW_OCCURRENCES))

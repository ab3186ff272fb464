"""Trains the model of unknown words from any tagged corpus."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from kotowari._corpus.job import TrainingJob
from kotowari._doc.tags import Tag
from kotowari._formats.corpus import Corpus
from kotowari._learn.maxent import Floats
from kotowari._parsers.parser import tagged_doc
from kotowari._text.folding import fold
from kotowari._unknown.affinities import GoldOccurrences, fit_affinities
from kotowari._unknown.features import Keys, feature_keys
from kotowari._unknown.local import LocalModel
from kotowari._unknown.model import UnknownModel
from kotowari._unknown.stream import Indices, Occurrences, TokenStream

_MAX_OPEN_TAGS = 48
_MIN_OPEN_FRACTION = 0.0005  # of new words, for a tag to be open
_MAX_OCCURRENCES = 12  # of one word, to learn from: new words are more like rare ones


def gold_stream(corpus: Corpus, tags: Sequence[Tag]) -> TokenStream:
    """A tag that the model lacks gets the number after its last."""
    ids = {tag.fields: at for at, tag in enumerate(tags)}
    padded = [*tags, tags[0]]
    return TokenStream.of(
        tagged_doc(
            sentence.text,
            padded,
            ((s, e, ids.get(word.tag.fields, len(tags)), 0) for s, e, word in sentence.spans()),
        )
        for sentence in corpus.sentences
    )


def train_unknown(job: TrainingJob, tags: Sequence[Tag]) -> UnknownModel:
    """Words that only one half of the corpus has are the pseudo-unknown words."""
    job.progress.begin("Learning unknown words")
    stream = gold_stream(job.corpus, tags)
    spaced = job.corpus.is_spaced
    is_late = np.arange(len(stream.words)) >= len(stream.words) // 2
    early, late = (np.bincount(stream.words, half) > 0 for half in (~is_late, is_late))
    is_new = stream.where(early != late)
    listed = {fold(word.surface) for word in job.dictionary}
    is_unlisted = stream.where([spelling not in listed for spelling in stream.spellings])
    stream = replace(stream, is_unknown=is_new & is_unlisted)
    open_tags = _open_tags(stream.tags[is_new if is_new.any() else stream.words > 0])
    label_of_tag = np.full(len(tags) + 1, -1)
    label_of_tag[open_tags] = range(len(open_tags))
    labels = label_of_tag[stream.tags]

    words = Occurrences.of_tokens(stream, (labels >= 0) & (stream.words > 0))
    words = words.thinned(_MAX_OCCURRENCES)
    keys = feature_keys(stream, words, spaced)
    gold = labels[words.firsts]
    is_pseudo_unknown = is_new[words.firsts]
    log_probs = _jackknifed_log_probs(
        keys, gold, len(open_tags), is_late[words.firsts], is_pseudo_unknown
    )
    occurrences = GoldOccurrences(
        log_probs, gold[is_pseudo_unknown], np.unique(words[is_pseudo_unknown].offsets())
    )
    affinities = fit_affinities(occurrences, job.seed)
    return UnknownModel(open_tags, LocalModel.fit(keys, gold, len(open_tags)), affinities, spaced)


def _open_tags(of_new_words: NDArray[np.uint16]) -> Indices:
    counts = np.bincount(of_new_words)
    ranked = np.argsort(-counts, kind="stable")[:_MAX_OPEN_TAGS]
    return ranked[counts[ranked] > _MIN_OPEN_FRACTION * len(of_new_words)]


def _jackknifed_log_probs(
    keys: Keys, gold: Indices, classes: int, is_late: NDArray[np.bool_], wanted: NDArray[np.bool_]
) -> Floats:
    """Log p0 of the `wanted` occurrences, each from a model that has not seen its half."""
    log_probs = np.zeros((len(gold), classes))
    for half in (is_late, ~is_late):
        other = LocalModel.fit(keys[~half], gold[~half], classes)
        log_probs[half & wanted] = other.log_probabilities(keys[half & wanted])
    return log_probs[wanted]

"""Trains the model of unknown words from any tagged corpus."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from kotowari._doc.tags import Tag
from kotowari._formats.corpus import Corpus
from kotowari._learn.maxent import Floats
from kotowari._parsers.parser import tagged_doc
from kotowari._taggers.job import TrainingJob
from kotowari._text.folding import fold
from kotowari._unknown.affinities import Groups, fit_affinities
from kotowari._unknown.features import Keys, feature_keys
from kotowari._unknown.local import LocalModel
from kotowari._unknown.model import UnknownModel
from kotowari._unknown.stream import Indices, Occurrences, Stream

_MAX_OPEN_TAGS = 48
_LEAST_SHARE = 0.0005  # of new words, for a tag to be open
_MAX_OCCURRENCES = 12  # of one word, to learn from: new words are more like rare ones


def gold_stream(corpus: Corpus, tags: Sequence[Tag]) -> Stream:
    """A tag that the model lacks gets the number after its last."""
    ids, padded = {tag.fields: at for at, tag in enumerate(tags)}, [*tags, tags[0]]
    return Stream.of(
        tagged_doc(
            sentence.text,
            padded,
            ((s, e, ids.get(word.tag.fields, len(tags)), 0) for s, e, word in sentence.spans()),
        )
        for sentence in corpus.sentences
    )


def train_unknown(job: TrainingJob, tags: Sequence[Tag]) -> UnknownModel:
    """Words that only one half of the corpus has play the unknown words."""
    job.progress.begin("Learning unknown words")
    stream, spaced = gold_stream(job.corpus, tags), job.corpus.is_spaced
    is_late = np.arange(len(stream.words)) >= len(stream.words) // 2
    early, late = (np.bincount(stream.words, half) > 0 for half in (~is_late, is_late))
    is_new = stream.where(early != late)
    listed = {fold(word.surface) for word in job.dictionary}
    is_unlisted = stream.where([spelling not in listed for spelling in stream.spellings])
    stream = replace(stream, is_unknown=is_new & is_unlisted)
    open_tags = _open_tags(stream.tags[is_new if is_new.any() else stream.words > 0])
    lanes = np.full(len(tags) + 1, -1)
    lanes[open_tags] = range(len(open_tags))
    labels = lanes[stream.tags]

    words = Occurrences.of_tokens(stream, (labels >= 0) & (stream.words > 0))
    words = words.thinned(_MAX_OCCURRENCES)
    keys, gold = feature_keys(stream, words, spaced), labels[words.firsts]
    is_played, late_words = is_new[words.firsts], is_late[words.firsts]
    logs = _from_the_other_half(keys, gold, len(open_tags), late_words, is_played)
    groups = Groups(logs, gold[is_played], np.unique(words[is_played].offsets()))
    affinities = fit_affinities(groups, job.seed)
    return UnknownModel(open_tags, LocalModel.fit(keys, gold, len(open_tags)), affinities, spaced)


def _open_tags(of_new_words: NDArray[np.uint16]) -> Indices:
    counts = np.bincount(of_new_words)
    ranked = np.argsort(-counts, kind="stable")[:_MAX_OPEN_TAGS]
    return ranked[counts[ranked] > _LEAST_SHARE * len(of_new_words)]


def _from_the_other_half(
    keys: Keys, gold: Indices, classes: int, is_late: NDArray[np.bool_], wanted: NDArray[np.bool_]
) -> Floats:
    logs = np.zeros((len(gold), classes))
    for half in (is_late, ~is_late):
        other = LocalModel.fit(keys[~half], gold[~half], classes)
        logs[half & wanted] = other.log_probabilities(keys[half & wanted])
    return logs[wanted]

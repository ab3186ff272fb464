"""Accuracy on unknown words when all other words have their gold tags, as published."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from statistics import mean, stdev
from typing import Any

import numpy as np

from kotowari._components import Components
from kotowari._doc.doc import Doc
from kotowari._errors import UsageError
from kotowari._evaluate.tagging import mcnemar, training_tags
from kotowari._formats.corpus import Corpus
from kotowari._unknown.model import DECODERS
from kotowari._unknown.stream import Indices, Occurrences, TokenStream
from kotowari._unknown.training import gold_stream

_SEEDS = 10
_CHANGED_TAGS = 10


def score_unknown(
    components: Components, gold: Corpus, unlabeled: Iterable[Doc] | None
) -> dict[str, Any]:
    """A word is unknown if the training corpus lacks it."""
    model = components.unknown
    own = gold_stream(gold, components.tags)
    names = [*(tag.name for tag in components.tags), "other"]
    scores: dict[str, Any] = {}
    for title, extra in {"global": (), "with_unlabeled": unlabeled}.items():
        if extra is None:
            continue
        stream = TokenStream.joined([own, TokenStream.of(extra)])
        known = training_tags(components, set(stream.spellings))
        stream = replace(stream, is_unknown=stream.where([not known[w] for w in stream.spellings]))
        is_gold = stream.starts < len(own.text)
        wanted = np.bincount(stream.words, is_gold, len(stream.spellings)) > 0
        found = Occurrences.of_tokens(stream, stream.is_unknown & stream.where(wanted))
        if not len(found):
            raise UsageError("the training corpus has every word of this one")
        log_probabilities = model.local_log_probs(stream, found)
        scored = is_gold[found.firsts]
        truth = stream.tags[found.firsts[scored]].astype(np.int64)
        local = model.open_tags[log_probabilities.argmax(axis=1)][scored]
        scores |= {"tokens": len(truth), "local": _percent(local, truth), title: {}}
        for decoder in DECODERS:
            runs = [
                model.decode(log_probabilities, found, decoder, seed)[scored]
                for seed in range(_SEEDS)
            ]
            accuracies = [_percent(run, truth) for run in runs]
            scores[title][decoder] = {
                "mean": round(mean(accuracies), 2),
                "deviation": round(stdev(accuracies), 2),
                **mcnemar((runs[0] == truth).tolist(), (local == truth).tolist()),
                "by_tag": _changes(names, truth, local, runs[0]),
            }
    return scores


def _percent(given: Indices, truth: Indices) -> float:
    return round(100 * float(np.mean(given == truth)), 2)


def _changes(names: list[str], truth: Indices, before: Indices, after: Indices) -> dict[str, str]:
    gains, losses = (
        Counter(names[tag] for tag in truth[(new == truth) & (old != truth)])
        for old, new in ((before, after), (after, before))
    )
    ranked = (gains + losses).most_common(_CHANGED_TAGS)
    return {name: f"+{gains[name]} -{losses[name]}" for name, _ in ranked}

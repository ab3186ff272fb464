"""Learns FEATS, and which words make multiword tokens, from a CoNLL-U corpus that has them."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from random import Random
from typing import Any

from kotowari._doc.doc import Token, listed_doc
from kotowari._formats.conllu import multiword_ranges
from kotowari._formats.corpus import Corpus
from kotowari._formats.sentence import Sentence
from kotowari._formats.universal import tag_pair
from kotowari._learn.classifier import UNIT
from kotowari._learn.examples import Examples
from kotowari._learn.learner import FeatureIndex, Learner
from kotowari._morphology.features import candidate_keys, feature_keys
from kotowari._morphology.morphologizer import Candidates, candidates_of, joined_keys
from kotowari._progress import Progress
from kotowari._store.arrays import Buffers, prefixed
from kotowari._store.strings import pack_strings

_FREQUENT = 20  # a word seen so often with a tag has shown all its FEATS
_MIN_SHARE = 0.005  # of a candidate
_MAX_CANDIDATES = 100
# These two bound the memory that a large corpus of a richly inflected language takes.
_MAX_RIVALS = 7
_MAX_EXAMPLES = 150_000
_EPOCHS = 5
_REGULARISATION = 4.0
_MIN_COUNT = 2
_NEGLIGIBLE = 0.02

Example = tuple[Token, str]


def train_morphology(
    corpus: Corpus, seed: int, progress: Progress
) -> tuple[dict[str, Any], Buffers]:
    """The settings and the arrays to add to a model; none, if there is nothing to learn."""
    if corpus.scheme != "conllu":
        return {}, {}
    pairs = _multiword_tags(corpus.sentences)
    settings = {"multiword_tags": pairs} if pairs else {}
    if all(word.extras[0] == "_" for sentence in corpus.sentences for word in sentence.words):
        return settings, {}
    progress.begin("Learning morphological features")
    examples = [example for sentence in corpus.sentences for example in _examples(sentence)]
    candidates = _candidates(examples)
    lines = sorted("\t".join([key, *each]) for key, each in candidates.items())
    buffers = {
        **prefixed("candidates", pack_strings(lines)),
        **prefixed("weights", _weights(examples, candidates, seed)),
        "knows_trees": bytes([any(token.relation for token, _ in examples)]),
    }
    return settings, prefixed("morphology", buffers)


def _multiword_tags(sentences: Sequence[Sentence]) -> list[str]:
    """The pairs of tags whose words, with no space between them, are mostly one token."""
    votes = Counter[str]()
    for sentence in sentences:
        inside = {at for words in multiword_ranges(sentence) for at in words[1:]}
        for at, (before, word) in enumerate(pairwise(sentence.words), 1):
            if not before.space_after:
                votes[tag_pair(before.tag.pos, word.tag.pos)] += 1 if at in inside else -1
    return sorted(+votes)


def _examples(sentence: Sentence) -> Iterator[Example]:
    spans = list(sentence.spans())
    words = [word for _, _, word in spans]
    rows = [(start, end, w.tag, w.lemma or w.surface, "", False, 0) for start, end, w in spans]
    arcs = [
        (0 if word.head < 0 else word.head - at, word.relation or "dep")
        for at, word in enumerate(words)
        if word.head is not None
    ]
    doc = listed_doc(sentence.text, rows, arcs=arcs if len(arcs) == len(sentence.words) else None)
    return zip(doc, ("" if w.extras[0] == "_" else w.extras[0] for w in words), strict=True)


def _candidates(examples: Sequence[Example]) -> Candidates:
    by_word: dict[tuple[str, ...], Counter[str]] = defaultdict(Counter)
    for token, feats in examples:
        by_word[candidate_keys(token)][feats] += 1
    # Each word counts once for its tags, as it is rare words that fall back on them.
    by_tag: dict[str, Counter[str]] = defaultdict(Counter)
    for (_, *tag_keys), counts in by_word.items():
        for key in tag_keys:
            by_tag[key].update(counts.keys())
    candidates = {key: _common(counts) for key, counts in by_tag.items()}
    for (key, tag_key, *_), counts in by_word.items():
        own = _common(counts)
        if counts.total() < _FREQUENT:
            own = list(dict.fromkeys([*own, *candidates[tag_key]]))
        if set(own) != set(candidates[tag_key]):
            candidates[key] = own
    return candidates


def _common(counts: Counter[str]) -> list[str]:
    ranked = counts.most_common(_MAX_CANDIDATES)
    return [feats for feats, count in ranked if count >= _MIN_SHARE * ranked[0][1]]


def _weights(examples: Sequence[Example], candidates: Candidates, seed: int) -> Buffers:
    random = Random(seed)
    choices = [
        (token, feats, options)
        for token, feats in examples
        if len(options := candidates_of(token, candidates)) > 1 and feats in options
    ]
    groups = Examples()
    for token, feats, options in random.sample(choices, min(len(choices), _MAX_EXAMPLES)):
        rivals = [option for option in options if option != feats]
        rivals = random.sample(rivals, min(len(rivals), _MAX_RIVALS))
        for sees_tree in (False, True) if token.relation else (False,):
            keys = feature_keys(token, sees_tree)
            groups.add_ranking_group((joined_keys(keys, c), c == feats) for c in (feats, *rivals))
    index = FeatureIndex(Learner(_REGULARISATION), 1, _MIN_COUNT)
    return index.pack(groups.fit(index, seed, _EPOCHS), UNIT, _NEGLIGIBLE)

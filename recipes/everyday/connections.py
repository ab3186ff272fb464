"""Rules out two kinds of neighbours that only text in hiragana makes candidates.

Learning changes only the costs of paths that are wrongly chosen. The corpora have few texts in
which も|も is even a candidate, so its cost stays that of any two particles.
"""

from collections.abc import Iterable
from itertools import pairwise
from pathlib import Path

import numpy as np

import kotowari
from kotowari._analyzer import components_of
from kotowari._formats.sentence import Sentence
from kotowari._lexicon.lexicon import Lexicon
from kotowari._store.model_file import write_model
from kotowari._text.kana import is_hiragana

_PENALTY = 2.0  # in units of score; a wrong path seldom leads by more
_NEVER_DOUBLED = ("助詞", "名詞")
_CLIPPED_VOLITIONAL = "省略意志形"  # 行こ, which ends a sentence


def _single_words(sentences: Iterable[Sentence]) -> set[tuple[str, str]]:
    """The particles and the nouns in hiragana that no sentence has twice in a row."""
    words, doubled = set(), set()
    for sentence in sentences:
        spelled = [(word.surface, word.tag.pos) for word in sentence.words]
        words.update(spelled)
        words.update((word.reading or "", word.tag.pos) for word in sentence.words)
        doubled.update(first for first, second in pairwise(spelled) if first == second)
    return {
        (kana, pos) for kana, pos in words - doubled if pos in _NEVER_DOUBLED and is_hiragana(kana)
    }


def forbidden_pairs(
    lexicon: Lexicon, entry_ids: np.ndarray, size: int, sentences: Iterable[Sentence]
) -> np.ndarray:
    """By the connection id on the right, and then that on the left."""
    forbidden = np.zeros((size, size), bool)
    is_lexicalised = np.bincount(entry_ids) == 1
    for spelling, pos in _single_words(sentences):
        entries = lexicon.entries(spelling)
        ids = [entry_ids[at] for at in entries if lexicon.tags[lexicon.tag_of(at)].pos == pos]
        own = [each for each in ids if is_lexicalised[each]]
        forbidden[np.ix_(own, own)] = True
    tags = np.array([lexicon.tag_of(at) for at in range(len(entry_ids))])
    is_noun = np.array([tag.pos == "名詞" for tag in lexicon.tags])
    is_clipped = np.array([tag.fields[-1] == _CLIPPED_VOLITIONAL for tag in lexicon.tags])
    nouns, clipped = (np.unique(entry_ids[mask[tags]]) for mask in (is_noun, is_clipped))
    forbidden[np.ix_(nouns, clipped)] = True
    return forbidden


def forbid_connections(model: Path, sentences: Iterable[Sentence]) -> None:
    components = components_of(kotowari.load(model))
    arrays, settings = components.file.arrays, components.settings
    entry_ids = np.asarray(arrays.get("linear.entry_contexts", "H"))
    costs = np.array(arrays.get("linear.pair_costs", "h")).reshape(settings["contexts"], -1)
    forbidden = forbidden_pairs(components.lexicon, entry_ids, len(costs), sentences)
    costs[forbidden] += round(_PENALTY * settings["scale"])
    changed = {**arrays.verified(), "linear.pair_costs": costs}
    write_model(model, components.file.description, changed)

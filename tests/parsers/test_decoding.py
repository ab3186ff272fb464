"""The searches of the graph parser, against trying every answer."""

import re
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kotowari._parsers.graph.decoding import heads_of
from kotowari._parsers.graph.entities import entity_tags_of


def is_projective_tree(heads):
    def reaches_root(word):
        for _ in heads:
            word = heads[word] if word >= 0 else word
        return word < 0

    arcs = sorted(sorted(arc) for arc in enumerate(heads))  # the root's comes from the left
    crosses = any(a < c < b < d for (a, b), (c, d) in combinations(arcs, 2))
    return heads.count(-1) == 1 and all(map(reaches_root, range(len(heads)))) and not crosses


@given(st.integers(1, 5), st.integers(0, 10**6))
def test_the_best_tree(count, seed):
    arcs = np.random.default_rng(seed).normal(size=(count, count)).astype(np.float32)

    def score(heads):
        return sum(arcs[word, word if head < 0 else head] for word, head in enumerate(heads))

    trees = filter(is_projective_tree, product(range(-1, count), repeat=count))
    found = heads_of(arcs)
    assert is_projective_tree(found)
    assert score(found) == pytest.approx(max(map(score, trees)), abs=1e-4)


def test_scores_that_are_no_numbers_still_give_a_tree():
    assert is_projective_tree(heads_of(np.full((4, 4), np.nan, np.float32)))


@given(st.integers(1, 4), st.integers(0, 10**6))
def test_the_best_entities(count, seed):
    classes = "." + "(-)x" + "[=]y"  # outside; then the first, middle, last and only word of each
    tags = dict(zip(classes, [0, 1, 2, 2, 1, 3, 4, 4, 3], strict=True))
    scores = np.random.default_rng(seed).normal(size=(count, len(classes))).astype(np.float32)
    labellings = map("".join, product(classes, repeat=count))
    valid = (each for each in labellings if re.fullmatch(r"([.xy]|\(-*\)|\[=*\])*", each))
    best = max(valid, key=lambda each: scores[range(count), [*map(classes.index, each)]].sum())
    assert entity_tags_of(scores) == [tags[label] for label in best]

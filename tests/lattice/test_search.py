import math
import random
from array import array

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kotowari._lattice.lattice import Lattice, MatrixScorer
from kotowari._lattice.nbest import PathRanking

WIDTH = 3
connection_ids = st.integers(0, WIDTH - 1)
costs = st.integers(-4, 4)
matrices = st.lists(costs, min_size=WIDTH**2, max_size=WIDTH**2)
drafts = st.lists(
    st.tuples(st.integers(0, 4), st.integers(1, 3), costs, connection_ids, connection_ids),
    max_size=16,
)


def every_path(words, matrix, length, at=0, state=0):
    if at == length:
        yield matrix[state], []
    for begin, end, entry, cost, left_id, right_id in words:
        if begin == at:
            for rest, entries in every_path(words, matrix, length, end, right_id):
                yield matrix[left_id * WIDTH + state] + cost + rest, [entry, *entries]


def filled(matrix, length, words, keep_all=True):
    lattice = Lattice(MatrixScorer(array("h", matrix), WIDTH))
    lattice.fill(length, words, keep_all)
    return lattice


@settings(max_examples=500)
@given(matrices, st.integers(0, 5), drafts)
def test_viterbi_and_nbest_match_brute_force(matrix, length, drafts):
    words = [
        (begin, min(begin + size, length), entry, *rest)
        for entry, (begin, size, *rest) in enumerate(drafts)
        if begin < length
    ]
    lattice = filled(matrix, length, words)
    ranked = list(PathRanking(lattice))
    assert sorted(ranked) == sorted(every_path(words, matrix, length))
    assert [cost for cost, _ in ranked] == sorted(cost for cost, _ in ranked)
    assert lattice.best_entries() == (ranked[0] if ranked else None)


def test_forgetting_dead_ends_changes_nothing_and_costs_do_not_overflow():
    rng, length = random.Random(0), 60_000
    matrix = [rng.randrange(100) for _ in range(WIDTH**2)]
    words = [
        (at, min(at + size, length), 5 * at + size, size * 10**6 + rng.randrange(100), *pair)
        for at in range(length)
        for size in (1, 2, 4)
        for pair in [rng.choices(range(WIDTH), k=2)]
    ]
    best = filled(matrix, length, words, keep_all=False).best_entries()
    assert best == filled(matrix, length, words).best_entries()
    assert best[0] > 2**32


@given(matrices, drafts)
def test_the_sum_over_paths_matches_brute_force(matrix, drafts):
    words = [(b, min(b + size, 5), entry, *rest) for entry, (b, size, *rest) in enumerate(drafts)]
    total = sum(math.exp(-cost / 3) for cost, _ in every_path(words, matrix, 5))
    assert math.exp(-filled(matrix, 5, words).cost_of_all(3) / 3) == pytest.approx(total)


@given(matrices, drafts, st.integers(0, 6))
def test_words_near_the_best_match_brute_force(matrix, drafts, slack):
    words = [(b, min(b + size, 5), entry, *rest) for entry, (b, size, *rest) in enumerate(drafts)]
    words.append((0, 5, 99, 9, 0, 0))
    paths = sorted(every_path(words, matrix, 5))
    near = {entry for cost, entries in paths if cost <= paths[0][0] + slack for entry in entries}
    assert sorted(filled(matrix, 5, words).entries_near_best(slack)) == sorted(near)

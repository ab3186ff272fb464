import itertools
import math
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kotowari._lm.character_lm import CharacterLM
from kotowari._lm.character_lm_training import train_character_lm
from kotowari._lm.clustering import cluster
from kotowari._lm.ngram_counts import NgramCounts, ngrams_of
from kotowari._lm.ngram_table import COST_PER_NAT, NgramTable
from kotowari._lm.smoothing import (
    deleted_interpolation,
    fit_interpolation,
    fit_mixture,
    kneser_ney,
    pack_ngrams,
)
from kotowari._store.arrays import Arrays

SYMBOLS = 5
MANY_SYMBOLS = 200  # enough to go round the 64 bits of a predecessor mask three times
sentence = st.lists(st.integers(1, SYMBOLS - 2), max_size=6)
corpora = st.lists(sentence, min_size=1, max_size=12)


def counts_of(corpus, order):
    stream = np.array([symbol for words in corpus for symbol in (*words, 0)], np.uint32)
    parts = np.repeat(np.arange(len(corpus)) % 3, [len(words) + 1 for words in corpus])
    return NgramCounts.of(np.column_stack([parts, ngrams_of(stream, order)]).astype(np.uint32))


def levels_of(corpus, order, estimator, symbols=SYMBOLS):
    ngrams = counts_of(corpus, order)
    if estimator == "kneser-ney":
        return kneser_ney(ngrams.last(order))
    return deleted_interpolation(ngrams, symbols)


def distribution(table, history):
    costs = (table.costs_of([*history, symbol])[-1] for symbol in range(table.symbol_count))
    return [math.exp(-cost / COST_PER_NAT) for cost in costs]


def interpolated(levels, history, symbols):
    """The distribution after `history`, straight from the definition."""
    expected = np.full(symbols, 1 / symbols)
    started = [0, *history]
    for size, level in enumerate(levels[: len(started) + 1]):
        matching = (level.rows[:, :-1] == started[len(started) - size :]).all(axis=1)
        if matching.any():
            expected *= level.backoff_weight[matching][0]
            expected[level.rows[matching, -1]] += level.discounted[matching]
    return expected


@pytest.fixture(scope="module")
def wide_corpus():
    """Each symbol has three successors, so a wrong bit in a mask is seldom hidden by another."""
    random = np.random.default_rng(0)
    successors = random.integers(1, MANY_SYMBOLS, (MANY_SYMBOLS, 3)).tolist()
    corpus = [[first] for first in range(1, MANY_SYMBOLS) for _ in range(3)]
    for words in corpus:
        for choice in random.integers(3, size=4):
            words.append(successors[words[-1]][choice])
    return corpus


@given(corpora, st.integers(1, 5))
def test_counts_match_a_counter(corpus, order):
    padded = [[0] * (order - 1) + words + [0] for words in corpus]
    counts = Counter(tuple(w[at : at + order]) for w in padded for at in range(len(w) - order + 1))
    ngrams = counts_of(corpus, order).last(order)
    assert list(zip(map(tuple, ngrams.rows), ngrams.counts, strict=True)) == sorted(counts.items())


def test_rows_too_wide_for_one_integer_still_sort():
    rows = np.random.default_rng(0).choice([0, 7, 2**32 - 1], (500, 5)).astype(np.uint32)
    assert NgramCounts.of(rows).rows.tolist() == [*map(list, sorted({*map(tuple, rows.tolist())}))]


@pytest.mark.parametrize("estimator", ["kneser-ney", "deleted"])
@given(corpus=corpora, order=st.integers(1, 5), history=sentence, gain=st.sampled_from([0, 0.01]))
def test_distributions_sum_to_one(estimator, corpus, order, history, gain):
    levels = levels_of(corpus, order, estimator)
    table = NgramTable(Arrays(pack_ngrams(levels, SYMBOLS, min_gain=gain)))
    assert sum(distribution(table, history)) == pytest.approx(1, abs=3e-3)


@pytest.mark.parametrize("estimator", ["kneser-ney", "deleted"])
@given(corpus=corpora, order=st.integers(1, 5), history=sentence)
def test_the_table_equals_the_interpolation_that_it_stores(estimator, corpus, order, history):
    levels = levels_of(corpus, order, estimator)
    table = NgramTable(Arrays(pack_ngrams(levels, SYMBOLS)))
    expected = interpolated(levels, history, SYMBOLS)
    assert distribution(table, history) == pytest.approx(expected, rel=4e-3)


def test_predecessor_masks_have_64_bits(wide_corpus):
    expected = [0] * MANY_SYMBOLS
    for words in wide_corpus:
        for previous, symbol in itertools.pairwise([0, *words, 0]):
            expected[symbol] |= 1 << previous % 64
    assert max(expected) >> 63
    levels = levels_of(wide_corpus, 2, "kneser-ney")
    assert pack_ngrams(levels, MANY_SYMBOLS)["predecessors"].tolist() == expected


@pytest.mark.parametrize("estimator", ["kneser-ney", "deleted"])
@pytest.mark.parametrize("order", [2, 3, 4])
def test_many_symbols_sum_to_one_and_match_brute_force(wide_corpus, estimator, order):
    levels = levels_of(wide_corpus, order, estimator, MANY_SYMBOLS)
    whole = NgramTable(Arrays(pack_ngrams(levels, MANY_SYMBOLS)))
    pruned = NgramTable(Arrays(pack_ngrams(levels, MANY_SYMBOLS, min_gain=1e-3)))
    unseen = [[MANY_SYMBOLS - symbol, symbol] for symbol in range(1, MANY_SYMBOLS)]
    for history in [[], *unseen, *(words[:3] for words in wide_corpus[::7])]:
        found = distribution(whole, history)
        np.testing.assert_allclose(found, interpolated(levels, history, MANY_SYMBOLS), rtol=4e-3)
        assert sum(found) == pytest.approx(1, abs=3e-3)
        assert sum(distribution(pruned, history)) == pytest.approx(1, abs=3e-3)


def test_kneser_ney_prefers_a_word_with_many_histories():
    corpus = [[1, 2]] * 9 + [[3], [1, 3], [3, 3]]
    table = NgramTable(Arrays(pack_ngrams(levels_of(corpus, 2, "kneser-ney"), SYMBOLS)))
    after_unseen = distribution(table, [4])
    assert after_unseen[3] > after_unseen[2]


def test_em_matches_a_grid_search():
    random = np.random.default_rng(0)
    low, high = random.random((2, 2000)) ** 3 * (random.random((2, 2000)) < 0.5)
    counts, buckets = np.ones(2000, np.int64), [np.ones(2000, np.int64)] * 2

    def likelihood(a, b):
        return np.log(b * high + (1 - b) * (a * low + (1 - a) * 0.02)).sum()

    grid = np.linspace(0.01, 0.99, 50)
    best = max(itertools.starmap(likelihood, itertools.product(grid, grid)))
    assert likelihood(*fit_interpolation([low, high], buckets, counts, 0.02)[:, 1]) > best - 0.5
    both = np.column_stack([low + 0.01, 2 * high + 0.001])
    best = max(np.log(both @ [w, 1 - w]).sum() for w in grid)
    assert np.log(both @ fit_mixture(both)).sum() > best - 0.5


def test_spellings_sum_to_one():
    model = CharacterLM(Arrays(train_character_lm(["a", "b", "ab", "ba"] * 5)))
    # Every code point outside the alphabet is as likely as z.
    copies = {"a": 1, "b": 1, "z": 0x110000 - 2}
    total = sum(
        math.prod(map(copies.get, word)) * math.exp(-model.cost("".join(word)) / COST_PER_NAT)
        for size in range(10)
        for word in itertools.product(copies, repeat=size)
    )
    assert total == pytest.approx(1, abs=0.01)


def mutual_information(bigrams, classes):
    pairs = np.zeros((SYMBOLS, SYMBOLS))
    np.add.at(pairs, tuple(classes[bigrams.rows.T]), bigrams.counts / bigrams.counts.sum())
    alone = np.outer(pairs.sum(axis=1), pairs.sum(axis=0))
    return (pairs[pairs > 0] * np.log(pairs[pairs > 0] / alone[pairs > 0])).sum()


@given(st.lists(st.lists(st.integers(1, SYMBOLS - 1), max_size=6), min_size=1, max_size=8))
def test_no_single_move_improves_the_classes(corpus):
    bigrams, movable = counts_of(corpus, 2).last(2), np.arange(1, SYMBOLS, dtype=np.uint32)
    classes = cluster(bigrams, np.array([0, 1, 1, 1, 1], np.uint32), movable, 1, 3, 100)
    for word, target in itertools.product(movable, (1, 2)):
        moved = classes.copy()
        moved[word] = target
        assert mutual_information(bigrams, moved) <= mutual_information(bigrams, classes) + 1e-6

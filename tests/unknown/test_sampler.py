from itertools import combinations, product

import numpy as np
import pytest
from scipy.special import log_softmax

from kotowari._unknown.affinities import Groups, exact_pairs, fit_affinities
from kotowari._unknown.sampler import DAMPING, anneal, estimate, gibbs

TAGS = 3


def model(size, seed):
    random = np.random.default_rng(seed)
    affinities = random.normal(0, 0.4, (TAGS, TAGS))
    return log_softmax(random.normal(0, 1, (size, TAGS)), axis=1), affinities + affinities.T


def brute_force(logs, affinities):
    """Every tagging with its weight, and its damped counts of pairs."""
    strength = max(len(logs) - 1, 1) ** -DAMPING
    for tags in product(range(TAGS), repeat=len(logs)):
        pairs = np.zeros((TAGS, TAGS))
        for left, right in combinations(tags, 2):
            pairs[left, right] += strength / 2
            pairs[right, left] += strength / 2
        yield tags, np.exp(logs[range(len(logs)), tags].sum() + (pairs * affinities).sum()), pairs


@pytest.mark.parametrize("size", [1, 2, 3, 5])
def test_the_sampler_agrees_with_exact_sums(size):
    logs, affinities = model(size, size)
    rows, offsets = list(brute_force(logs, affinities)), np.array([0, size])
    total = sum(weight for _, weight, _ in rows)
    marginals = sum(weight * np.eye(TAGS)[list(tags)] for tags, weight, _ in rows) / total
    pairs = sum(weight * counts for _, weight, counts in rows) / total
    np.testing.assert_allclose(gibbs(logs, offsets, affinities, 20_000, 0), marginals, atol=0.01)
    normaliser, expected = estimate(logs, offsets, affinities, np.zeros(size, int), 40_000, 0)
    assert normaliser == pytest.approx(np.log(total), abs=0.03)
    np.testing.assert_allclose(expected, pairs, atol=0.03)
    assert tuple(anneal(logs, offsets, affinities, 3000, 0)) == max(rows, key=lambda row: row[1])[0]
    if size == 2:
        exact = exact_pairs(Groups(logs, np.zeros(2, int), offsets), affinities)
        assert exact[0] == pytest.approx(np.log(total))
        np.testing.assert_allclose(exact[1], pairs)


def test_a_seed_fixes_the_result():
    logs, affinities = model(6, 0)
    runs = [gibbs(logs, np.array([0, 2, 6]), affinities, 10, seed) for seed in (1, 1, 2)]
    assert (runs[0] == runs[1]).all()
    assert (runs[0] != runs[2]).any()


def test_training_finds_the_affinities_that_made_the_data():
    random, truth = np.random.default_rng(0), np.diag([1.2, 0.8, 1.0])
    logs, gold, sizes = [], [], [2, 3] * 700
    for at, size in enumerate(sizes):
        logs.append(model(size, at)[0])
        taggings, weights, _ = zip(*brute_force(logs[-1], truth), strict=True)
        gold += taggings[random.choice(len(weights), p=np.array(weights) / sum(weights))]
    found = fit_affinities(Groups(np.vstack(logs), np.array(gold), np.cumsum([0, *sizes])), 0)
    np.testing.assert_allclose(found - found.mean(), truth - truth.mean(), atol=0.25)

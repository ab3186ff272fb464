from itertools import combinations, product

import numpy as np
import pytest
from scipy.special import log_softmax

from kotowari._unknown.affinities import GoldOccurrences, exact_pairs, fit_affinities
from kotowari._unknown.sampler import DAMPING, anneal, estimate, gibbs

TAGS = 3


def model(size, seed):
    random = np.random.default_rng(seed)
    affinities = random.normal(0, 0.4, (TAGS, TAGS))
    return log_softmax(random.normal(0, 1, (size, TAGS)), axis=1), affinities + affinities.T


def brute_force(log_probs, affinities):
    """Every tagging with its weight, and its damped counts of pairs."""
    strength = max(len(log_probs) - 1, 1) ** -DAMPING
    for tags in product(range(TAGS), repeat=len(log_probs)):
        pairs = np.zeros((TAGS, TAGS))
        for left, right in combinations(tags, 2):
            pairs[left, right] += strength / 2
            pairs[right, left] += strength / 2
        yield (
            tags,
            np.exp(log_probs[range(len(log_probs)), tags].sum() + (pairs * affinities).sum()),
            pairs,
        )


@pytest.mark.parametrize("size", [1, 2, 3, 5])
def test_the_sampler_agrees_with_exact_sums(size):
    log_probs, affinities = model(size, size)
    rows = list(brute_force(log_probs, affinities))
    offsets = np.array([0, size])
    total = sum(weight for _, weight, _ in rows)
    marginals = sum(weight * np.eye(TAGS)[list(tags)] for tags, weight, _ in rows) / total
    pairs = sum(weight * counts for _, weight, counts in rows) / total
    np.testing.assert_allclose(
        gibbs(log_probs, offsets, affinities, 20_000, 0), marginals, atol=0.01
    )
    normaliser, expected = estimate(log_probs, offsets, affinities, np.zeros(size, int), 40_000, 0)
    assert normaliser == pytest.approx(np.log(total), abs=0.03)
    np.testing.assert_allclose(expected, pairs, atol=0.03)
    weight_of = {tags: weight for tags, weight, _ in rows}
    assert tuple(anneal(log_probs, offsets, affinities, 3000, 0)) == max(
        weight_of, key=weight_of.get
    )
    if size == 2:
        exact_normaliser, exact_counts = exact_pairs(
            GoldOccurrences(log_probs, np.zeros(2, int), offsets), affinities
        )
        assert exact_normaliser == pytest.approx(np.log(total))
        np.testing.assert_allclose(exact_counts, pairs)


def test_a_seed_fixes_the_result():
    log_probs, affinities = model(6, 0)
    runs = [gibbs(log_probs, np.array([0, 2, 6]), affinities, 10, seed) for seed in (1, 1, 2)]
    assert (runs[0] == runs[1]).all()
    assert (runs[0] != runs[2]).any()


def test_training_finds_the_affinities_that_made_the_data():
    random = np.random.default_rng(0)
    truth = np.diag([1.2, 0.8, 1.0])
    sizes = [2, 3] * 700
    log_probs, gold = [], []
    for at, size in enumerate(sizes):
        local, _ = model(size, at)
        log_probs.append(local)
        taggings, weights, _ = zip(*brute_force(local, truth), strict=True)
        gold += taggings[random.choice(len(weights), p=np.array(weights) / sum(weights))]
    found = fit_affinities(
        GoldOccurrences(np.vstack(log_probs), np.array(gold), np.cumsum([0, *sizes])), 0
    )
    np.testing.assert_allclose(found - found.mean(), truth - truth.mean(), atol=0.25)

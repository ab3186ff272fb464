import itertools

import numpy as np
from scipy.special import log_softmax

from kotowari._learn.maxent import fit_maxent, fit_sparse_maxent
from kotowari._lexicon.lexicon_builder import common_prefix_length
from kotowari._lm.hierarchy import word_paths
from kotowari._lm.ngram_counts import NgramCounts, ngrams_of


def test_no_small_step_improves_maxent():
    random = np.random.default_rng(0)
    features, labels = random.integers(0, 5, (60, 2)), random.integers(0, 3, 60)

    def posterior(weights):
        logs = log_softmax(weights[features].sum(axis=1), axis=1)
        return logs[np.arange(60), labels].sum() - (weights**2).sum() / 4

    best = fit_maxent(features, labels, 3, variance=2)
    for cell, step in itertools.product(np.eye(15), (-0.02, 0.02)):
        assert posterior(best + step * cell.reshape(5, 3)) < posterior(best)


def test_words_that_keep_the_same_company_share_a_path():
    kinds = [(2, 3), (4, 5, 6), (7, 8)]
    stream = np.array([w for words in itertools.product(*kinds) for w in (*words, 0)], np.uint32)
    paths = word_paths(NgramCounts.of(ngrams_of(stream, 2)), 9, classes=7)
    bits = [f"{path:b}" for path in paths]
    assert bits[:2] == ["0", "0"]
    for kind in kinds:
        shared = bits[kind[0]][
            : min(common_prefix_length(bits[kind[0]], bits[word]) for word in kind)
        ]
        assert {word for word in range(2, 9) if bits[word].startswith(shared)} == set(kind)


def test_no_small_step_improves_sparse_maxent():
    random = np.random.default_rng(1)
    features = random.integers(-1, 9, (25, 3))
    labels = random.integers(0, 4, 25)
    best = fit_sparse_maxent(features, labels, 4)
    assert best.nnz < 36

    def posterior(data):
        weights = np.vstack(
            [type(best)((data, best.indices, best.indptr), best.shape).toarray(), [0] * 4]
        )
        logs = log_softmax(weights[features].sum(axis=1), axis=1)
        return logs[np.arange(25), labels].sum() - data @ data / 2

    for cell, step in itertools.product(np.eye(best.nnz), (-0.02, 0.02)):
        assert posterior(best.data + step * cell) < posterior(best.data)

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse, special

from kotowari._learn.classifier import UNIT
from kotowari._learn.network import HIDDEN_UNITS, Network
from kotowari._learn.network_training import gradient, pack_network
from kotowari._store.arrays import Arrays
from kotowari._store.hashing import feature_key

KNOWN = 5  # values of each attribute
seeds = st.integers(0, 1000)


def key_of(attribute, value):
    mixed = (attribute * 0xD6E8FEB86659FD93 + value + 1) * 0x9E3779B97F4A7C15 % 2**64
    return feature_key(mixed ^ mixed >> 32)


@given(seeds, st.tuples(*[st.integers(0, KNOWN + 1)] * 3))
def test_the_kernel_equals_the_sums_in_floats(seed, values):
    random = np.random.default_rng(seed)
    rows = random.normal(0, 0.3, (3, KNOWN, HIDDEN_UNITS))
    output = random.normal(0, 0.3, HIDDEN_UNITS)
    keys = np.array([key_of(f, v) for f in (1, 2, 3) for v in range(KNOWN)], np.uint64)
    arrays = Arrays(pack_network(keys, rows.reshape(len(keys), -1), output))
    hidden = sum((rows[at, v] for at, v in enumerate(values) if v < KNOWN), 0 * output)
    score = Network(arrays, "abc", ["a", "b", "c"]).score_of(values) / UNIT
    assert score == pytest.approx(np.maximum(hidden, 0) @ output, abs=0.03)


@given(seeds, st.lists(st.integers(1, 3), min_size=1, max_size=3))
def test_the_gradient_is_the_slope_of_the_loss(seed, counts):
    random, counts = np.random.default_rng(seed), np.array(counts)
    answers = np.concatenate([np.arange(n) == random.integers(n + (n == 1)) for n in counts])
    weights, direction = random.normal(size=(2, KNOWN + 1, 4))
    inputs = sparse.csr_array(random.random((len(answers), KNOWN + 1)) * [*[1] * KNOWN, 0])
    unit_mask = random.integers(0, 3, (len(answers), 4)).astype(float)

    def loss(weights):
        scores = (np.maximum(inputs @ weights, 0) * unit_mask) @ weights[-1]
        total = -0.3 * special.log_expit(np.where(answers, scores, -scores)).sum()
        for rivals in np.split(np.arange(len(scores)), np.cumsum(counts)[:-1]):
            total -= special.log_softmax(scores[rivals]) @ answers[rivals]
        return total

    slope = (loss(weights + 1e-7 * direction) - loss(weights - 1e-7 * direction)) / 2e-7
    found = gradient(weights, inputs, unit_mask, answers.astype(int), counts)
    assert (found * direction).sum() == pytest.approx(slope, rel=1e-4, abs=1e-5)

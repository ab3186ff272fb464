import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from kotowari._learn.examples import Examples
from kotowari._learn.learner import FeatureIndex, Learner
from kotowari._learn.weights import WeightTable
from kotowari._store.arrays import Arrays
from kotowari._store.hashing import feature_key

SIZE = 6
features = st.lists(st.integers(0, SIZE - 1), max_size=4)


def dense_arow(questions, regularisation):
    """The textbook update on dense vectors, averaged by keeping every step."""
    mean, variance, history = np.zeros(SIZE), np.ones(SIZE), []
    for right, wrong in questions:
        x = np.bincount(right, minlength=SIZE) - np.bincount(wrong, minlength=SIZE)
        if mean @ x < 1:
            beta = 1 / (variance @ x**2 + regularisation)
            mean = mean + (1 - mean @ x) * beta * variance * x
            variance = variance - beta * (variance * x) ** 2
        history.append(mean)
    return np.mean(history, axis=0)


@given(st.lists(st.tuples(features, features), min_size=1, max_size=12))
def test_learner_matches_dense_arow(questions):
    index, examples = FeatureIndex(Learner(1.7), 1), Examples()
    keys = np.array([feature_key(feature) for feature in range(SIZE)], np.uint64)
    assert [index.offset(key) for key in keys] == [*range(SIZE)]
    arrays = [(np.array(right, int), np.array(wrong, int)) for right, wrong in questions]
    for right, wrong in arrays:
        examples.add_ranking_group([(keys[right], True), (keys[wrong], False)])
    shuffled = [arrays[at] for at in np.random.default_rng(0).permutation(len(arrays))]
    weights = examples.fit(index, seed=0, epochs=1)
    np.testing.assert_allclose(weights, dense_arow(shuffled, 1.7), atol=1e-4)


@given(st.sets(st.integers(0, 500), max_size=200))
def test_a_packed_table_gives_back_its_rows(values):
    rows = FeatureIndex(Learner(1), 3)
    offsets = {value: rows.offset(feature_key(1, value)) for value in values}
    weights = np.arange(1, 3 * len(values) + 1, dtype=np.float32)
    table = WeightTable(Arrays(rows.pack(weights, -2)), 3)
    for value in range(501):
        at = offsets.get(value)
        expected = [0, 0, 0] if at is None else list(-2 * weights[at : at + 3])
        assert table.weights(feature_key(1, value)) == expected


def test_rare_keys_get_no_weights():
    rows = FeatureIndex(Learner(1), 2, min_count=3)
    assert [rows.offset(key) for key in (7, 7, 8, 7, 7, 8, 8)] == [-1, -1, -1, 0, 0, -1, 2]

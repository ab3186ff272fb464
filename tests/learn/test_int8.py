import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kotowari._learn.int8 import VECTOR_CODES, Int8Layer, use_vector_code
from kotowari._learn.int8_packing import pack_layer
from kotowari._store.arrays import Arrays


@pytest.fixture(autouse=True, scope="module")
def usual_vector_code():
    yield
    use_vector_code(VECTOR_CODES[-1])


def multiplied(weights, biases, rows, code):
    layer = Int8Layer(Arrays(pack_layer(weights, biases)), weights.shape[1], len(weights))
    results = np.empty((len(rows), layer.outputs), np.float32)
    use_vector_code(code)
    layer.multiply(rows, results)
    return results[:, : len(weights)]


@given(st.integers(1, 5), st.integers(1, 70), st.integers(1, 60), st.integers(0, 99))
def test_every_vector_code_gives_each_row_one_result_close_to_the_exact(steps, size, count, seed):
    random = np.random.default_rng(seed)
    weights = random.normal(size=(size, 16 * steps)).astype(np.float32)
    biases = random.normal(size=size).astype(np.float32)
    rows = random.normal(size=(count, 16 * steps)).astype(np.float32)
    plain = multiplied(weights, biases, rows, "plain")
    assert abs(plain - (rows @ weights.T + biases)).max() < 0.1 * (16 * steps) ** 0.5
    for code in VECTOR_CODES:
        assert (multiplied(weights, biases, rows, code) == plain).all()
        assert (multiplied(weights, biases, rows[-1:], code) == plain[-1:]).all()


@pytest.mark.parametrize("code", VECTOR_CODES)
def test_the_largest_values_do_not_saturate(code):
    ones = np.ones((3, 1024), np.float32)
    assert multiplied(ones, np.zeros(3, np.float32), ones, code) == pytest.approx(1024)

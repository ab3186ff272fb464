import itertools

from hypothesis import given
from hypothesis import strategies as st

from kotowari._evaluate.language import common_length


def subsequences(text):
    return {each for size in range(len(text) + 1) for each in itertools.combinations(text, size)}


@given(st.text("abc", max_size=7), st.text("abc", max_size=7))
def test_common_length_matches_brute_force(left, right):
    assert common_length(left, right) == max(map(len, subsequences(left) & subsequences(right)))

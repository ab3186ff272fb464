from array import array

from hypothesis import given
from hypothesis import strategies as st

from kotowari._store.arrays import Arrays
from kotowari._store.key_map import KeyMap


@given(st.dictionaries(st.integers(1, 2**64 - 1) | st.integers(1, 999), st.integers(1, 99)))
def test_holds_what_a_dict_holds(items):
    given = {"keys": array("Q", items), "values": array("i", items.values())}
    packed = KeyMap(Arrays(given)).pack()
    assert [*zip(packed["keys"], packed["values"], strict=True)] == sorted(items.items())

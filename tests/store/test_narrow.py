import zlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kotowari import KotowariError
from kotowari._learn.weights import WeightTable, pack_weights
from kotowari._store.arrays import Arrays, as_bytes
from kotowari._store.model_file import ModelFile, write_model
from kotowari._store.narrowing import narrowed, short_slots
from kotowari._store.strings import Strings, pack_strings


def checked(buffers):
    return Arrays(buffers, "test", {k: zlib.crc32(as_bytes(v)) for k, v in buffers.items()})


def narrow(values, code):
    return narrowed(Arrays({"a": np.array(values, code)}), "a", code)


@given(st.sampled_from("hHI"), st.sampled_from([1, 3, 256]), st.integers(1, 32), st.data())
def test_narrowing_keeps_every_number(code, step, bits, data):
    limits = np.iinfo(code)
    most = min(limits.max // step, 2**bits)
    counts = st.integers(-most if limits.min else 0, most)
    values = [step * count for count in data.draw(st.lists(counts, min_size=1))]
    assert list(checked(narrow(values, code)).get("a", code)) == values


@pytest.mark.parametrize(
    ("values", "code", "width"),
    [([-2048, 2032], "h", 1), ([0, 65280], "H", 1), ([1, 65535], "I", 2), ([1, 65536], "I", 3)],
)
def test_the_fewest_bytes_are_taken(values, code, width):
    assert len(narrow(values, code)["a.narrow"]) == width * len(values)


@pytest.mark.parametrize("layout", [(0, 1), (4, 1), (1, 0), (1, 1 << 20), (-1, 1)])
def test_a_wrong_layout_is_refused(layout):
    with pytest.raises(KotowariError, match="bad array a"):
        checked({"a.narrow": bytes(12), "a.layout": np.array(layout, "i")}).narrow("a", "I")


def test_narrow_indices_are_checked():
    arrays = checked(narrow([0, 70_001, 5], "I"))
    assert len(arrays.narrow("a", "I", below=70_002)) == 3
    with pytest.raises(KotowariError):
        arrays.narrow("a", "I", below=70_001)
    with pytest.raises(KotowariError):
        arrays.narrow_offsets("a", into=5)


def test_short_fingerprints_keep_each_weight_and_seldom_invent_one():
    keys = np.random.default_rng(0).integers(0, 2**64, 105_000, np.uint64)
    weights = np.arange(1, 5001, dtype=np.int16)
    packed = pack_weights(keys[:5000], weights[:, None])
    packed["short_slots"] = short_slots(Arrays(packed))
    del packed["slots"]
    table = WeightTable(checked(packed), 1)
    found = [table.weights(key)[0] for key in keys.tolist()]
    assert found[:5000] == weights.tolist()
    assert np.count_nonzero(found[5000:]) < 12  # 3 are expected


def test_only_a_file_with_narrow_arrays_needs_version_2(tmp_path):
    for version, buffers in (1, {"a": b"\1\0\0\0"}), (2, narrow([1], "I")):
        write_model(tmp_path / "m", {}, buffers)
        file = ModelFile(str(tmp_path / "m"))
        assert (file.version, list(file.arrays.get("a", "I"))) == (version, [1])


@given(st.lists(st.text("aあ\t𠮷ｱ", max_size=3)).map(sorted), st.text("aあ\t𠮷ｱ", max_size=3))
def test_bisecting_strings(strings, key):
    assert Strings(Arrays(pack_strings(strings))).bisect(key) == sum(s < key for s in strings)

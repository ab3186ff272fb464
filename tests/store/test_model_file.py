import pytest
from support import DATA, output, refusal

import kotowari
from kotowari._store.model_file import ModelFile, write_model

STORED = DATA / "format-1" / "linear.kotowari"


def test_a_stored_model_opens():
    doc = kotowari.load(STORED)("兎がバナナを食べた。")
    assert [(t.surface, t.tag, t.lemma, t.reading) for t in doc[::2]] == [
        ("兎", "名詞-普通名詞", "兎", "うさぎ"),
        ("バナナ", "名詞-普通名詞", "バナナ", "ばなな"),
        ("食べた", "動詞-母音動詞-タ形", "食べる", "たべた"),
    ]


def test_round_trip(tmp_path):
    write_model(tmp_path / "m", {"語": [1]}, {"b": b"\x01\x00\x02\x00", "empty": b"", "a": b"x"})
    file = ModelFile(str(tmp_path / "m"))
    assert file.description == {"語": [1]}
    assert list(file.arrays.get("b", "H")) == [1, 2]
    assert list(file.arrays.get("empty", "I")) == []


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda data: b"", "not a Kotowari model"),
        (lambda data: b"\x80\x04pickle", "not a Kotowari model"),
        (lambda data: data[:12], "cut short"),
        (lambda data: data[:100], "cut short"),
        (lambda data: data[:-1], "cut short"),
        (lambda data: data + b"\0", "too long"),
        (lambda data: data[:8] + b"\x63" + data[9:], "format version 99.*upgrade"),
        (lambda data: data[:50] + b"?" + data[51:], "checksum of the header"),
        (lambda data: data[:-900] + b"?" * 100 + data[-800:], "checksum of"),
    ],
)
def test_damage_is_named(tmp_path, spoil, cause):
    (tmp_path / "bad").write_bytes(spoil(STORED.read_bytes()))
    with pytest.raises(kotowari.KotowariError, match=f"bad: .*{cause}"):
        kotowari.load(tmp_path / "bad")
    assert "bad: " in refusal("analyze", "-m", tmp_path / "bad")


@pytest.mark.parametrize("key", ["method", "scheme", "settings", "tags"])
def test_a_bad_description_is_refused(tmp_path, key):
    file = ModelFile(str(STORED))
    description = {name: value for name, value in file.description.items() if name != key}
    write_model(tmp_path / "m", description, file.arrays.verified())
    with pytest.raises(kotowari.KotowariError, match="bad description"):
        kotowari.load(tmp_path / "m")


def test_info_verifies_the_bundled_model():
    assert "CC BY-SA 4.0" in output("info")

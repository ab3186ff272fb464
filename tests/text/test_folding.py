import pytest
from hypothesis import given
from hypothesis import strategies as st

from kotowari._text.folding import atoms, fold


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("ＡＢＣ１２３！", "ABC123!"),
        ("ﾊﾟﾝｶﾞ", "パンガ"),
        ("か\u3099e\u0301", "がé"),
        ("\u1112\u1161\u11ab", "한"),
        (" a\t　b \r\n c ", "a b\nc"),
        ("㍿①…", "㍿①…"),
        ("〜～−－", "~~--"),
        ("\u2f08\uf929", "人朗"),
        ("葛\U000e0100", "葛"),
        ("कि", "कि"),
    ],
)
def test_fold(text, key):
    assert fold(text) == key


@pytest.mark.parametrize(
    ("text", "whole"),
    [
        ("約1,234,567.89円", ["1,234,567.89"]),
        ("1,23,4567", ["23", "4567"]),
        ("１２．５．", ["１２．５"]),
        ("(http://a.example/b_(c)).", ["http://a.example/b_(c)"]),
        ("見てhttps://a.example/?q=1。", ["https://a.example/?q=1"]),
        ("宛先はa.b+1@c.example.", ["a.b+1@c.example"]),
        ("a@b :// @c.d", ["@c"]),
        ("🇯🇵🇺🇸🇫", ["🇯🇵", "🇺🇸"]),
    ],
)
def test_what_stays_whole(text, whole):
    assert [text[start:end] for start, end in atoms(text) if end - start > 1] == whole


@given(st.text(" \n1,.:/@aｶﾞ\u200d\ufe0f👨"))
def test_atoms_tile_the_text(text):
    assert "".join(text[start:end] for start, end in atoms(text)) == "".join(text.split())

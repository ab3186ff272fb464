import pytest
from hypothesis import given
from hypothesis import strategies as st

from kotowari._text.counters import read_counted
from kotowari._text.numerals import read_number


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        ("0", "ぜろ"),
        ("007", "ぜろぜろなな"),
        ("３，６８０", "さんぜんろっぴゃくはちじゅう"),
        ("10000", "いちまん"),
        ("1000万", "いっせんまん"),
        ("4億1600万", "よんおくせんろっぴゃくまん"),
        ("一千二百", "いっせんにひゃく"),
        ("8兆", "はっちょう"),
        ("二〇二六", "にせんにじゅうろく"),
        ("二千二十六", "にせんにじゅうろく"),
        ("0.05", "れいてんぜろご"),
        ("1.5万", "いってんごまん"),
        ("1.2.3", None),
        ("十十", None),
        ("一郎", None),
        ("", None),
    ],
)
def test_numbers(text, reading):
    assert read_number(text) == reading


@given(st.text("019,.〇一十百千万億兆"))
def test_any_run_of_numerals_is_read_or_declined(text):
    assert read_number(text) != ""


@pytest.mark.parametrize(
    ("counter", "readings"),
    [
        (
            "本",
            "1いっぽん 2にほん 3さんぼん 4よんほん 8はっぽん 100ひゃっぽん 1000せんぼん 何なんぼん",
        ),
        ("分", "1いっぷん 3さんぷん 4よんぷん 5ごふん 30さんじゅっぷん"),
        ("回", "1いっかい 3さんかい 6ろっかい 300さんびゃっかい"),
        ("歳", "1いっさい 6ろくさい 18じゅうはっさい 100ひゃくさい"),
        ("日", "1いちにち 2ふつか 8ようか 10とおか 14じゅうよっか 19じゅうくにち 22にじゅうににち"),
        ("人", "1ひとり 11じゅういちにん 14じゅうよにん"),
        ("時", "0れいじ 4よじ 7しちじ 19じゅうくじ"),
        ("月", "4しがつ 9くがつ"),
        ("袋", "1ひとふくろ 2ふたふくろ 3さんふくろ 6ろくふくろ"),
        ("箱", "1ひとはこ 6ろっぱこ"),
        ("カップ", "1いちかっぷ 10じゅっかっぷ"),
        ("cm", "1いっせんちめーとる 6ろくせんちめーとる"),
        ("つ", "3みっつ 9ここのつ"),
        ("%", "1いちぱーせんと 50ごじゅっぱーせんと"),
    ],
)
def test_counters(counter, readings):
    for pair in readings.split():
        reading = pair.lstrip("0123456789何")
        assert "".join(read_counted(pair.removesuffix(reading), counter)) == reading


def test_context():
    assert read_counted("1", "日", before="4月") == ("つい", "たち")
    assert read_counted("3", "分", after="の1") == ("さん", "ぶん")
    assert read_counted("3", "猫") is None

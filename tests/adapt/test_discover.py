import csv
import io

import pytest
from support import DATA, output, refusal

import kotowari
from kotowari._formats.user_dictionary import read_user_dictionary, write_csv

TEXT = """\
=昨日ズンドコベロを買った。ズンドコベロは赤い。
新しいズンドコベロが届いた。
部品を魔改脳する。すぐに魔改脳した。誰が魔改脳されるのか。魔改脳して使う。
刑部岬（ぎょうぶみさき）は遠い。その刑部岬に立つ。あの刑部岬から見た。
モヨバンバ（ペルー）の町。モヨバンバへ行く。
https://example.com/zork と 1,234 と https://example.com/zork と 1,234 と猫と猫。
"""


@pytest.fixture(scope="module")
def found():
    return {new.word: new for new in kotowari.discover(texts=TEXT.splitlines())}


def test_finds_unknown_words_and_words_in_pieces(found):
    assert set(found) == {"ズンドコベロ", "魔改脳", "刑部岬", "モヨバンバ"}
    assert (found["ズンドコベロ"].count, found["魔改脳"].count) == (3, 4)
    assert found["魔改脳"].tag == "名詞-サ変名詞"
    assert any(len(new.pieces) > 1 for new in found.values())
    for new in found.values():
        chances = [chance for _, chance in new.tags]
        assert chances == sorted(chances, reverse=True)
        assert 0 < sum(chances) <= 1.002
        assert all(new.word in example and example in TEXT for example in new.examples)


def test_readings_say_where_they_come_from(found):
    readings = {word: (new.reading, new.reading_source) for word, new in found.items()}
    assert readings["モヨバンバ"] == ("もよばんば", "kana")
    assert readings["刑部岬"] == ("ぎょうぶみさき", "brackets")
    assert readings["魔改脳"] == ("まかいのう", "guess")


def test_the_csv_is_safe_in_a_spreadsheet_and_is_a_user_dictionary(ja, found, tmp_path):
    output("discover", "-o", tmp_path / "words.csv", input=TEXT)
    raw = (tmp_path / "words.csv").read_bytes()
    assert raw.startswith(b"\xef\xbb\xbfword,tag,reading,count")
    cells = [cell for row in csv.reader(io.StringIO(raw.decode("utf-8-sig"))) for cell in row]
    assert any(cell.startswith("'=昨日") for cell in cells)
    assert not any(cell.startswith(tuple("=+-@")) for cell in cells)
    loaded = kotowari.load("ja", user_dict=[tmp_path / "words.csv"])
    assert loaded(TEXT) == ja.with_words(found.values())(TEXT) != ja(TEXT)
    assert kotowari.discover(texts=TEXT, model=loaded) == []


def test_a_guarded_word_reads_back(tmp_path):
    words = ["=猫", "-1", "'@a", "'tis", "＋α"]
    (tmp_path / "w").write_text(write_csv([["word", "tag"], *([w] for w in words)]), "utf-8")
    assert [entry.word for _, entry in read_user_dictionary(tmp_path / "w")] == words


def test_english():
    text = [
        "We asked Zorblat Industries.",
        "Then Zorblat Industries zorped.",
        "It zorped, says Zorblat Industries.",
    ]
    found = {new.word: new.tag for new in kotowari.discover(texts=text, model="en")}
    assert found == {"Zorblat Industries": "NNP", "zorped": "VBD"}


def test_nothing_to_find():
    assert kotowari.discover() == []
    assert output("discover", input="猫が鳴く。").count("\n") == 1
    assert "no model of unknown words" in refusal(
        "discover", "-m", DATA / "format-1" / "linear.kotowari"
    )


def test_adapt_keeps_the_new_words_and_the_users_own(tiny, tmp_path):
    (tmp_path / "raw").write_text("猫がポケを見た。ポケが鳴く。犬はポケを食べた。\n" * 3, "utf-8")
    adapted = kotowari.adapt(tmp_path / "raw", tmp_path / "m", model=tiny.with_words(["犬が猫"]))
    assert [model("ポケが鳴く。")[0].is_unknown for model in (tiny, adapted)] == [True, False]
    assert adapted.split("犬が猫を見た。")[0] == "犬が猫"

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
        probabilities = [probability for _, probability in new.tags]
        assert probabilities == sorted(probabilities, reverse=True)
        assert 0 < sum(probabilities) <= 1.002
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


NEUTRAL = ["{}が好きだ。", "{}の話を聞いた。", "やはり{}は楽しい。"]


def uses(word, frames):
    return [frame.format(word) for frame in frames]


def listed(texts):
    return {new.word: new for new in kotowari.discover(texts=texts)}


@pytest.mark.parametrize("word", ["ポメラグ", "ヌベリカ", "ゾルミナス", "ギャボリン", "テケモフ"])
@pytest.mark.parametrize(
    ("telling", "tag"),
    [
        (["明日は{}する。", "庭を{}した。", "毎日{}している。"], "名詞-サ変名詞"),
        (["誰でも{}できる。", "部屋が{}された。", "{}してから寝る。"], "名詞-サ変名詞"),
        (["{}さんが来た。", "昨日{}さんに会った。", "{}さんの本だ。"], "名詞-人名"),
        (["{}氏は言う。", "会長の{}氏が来た。", "{}氏によると本当だ。"], "名詞-人名"),
        (["{}を三つ買った。", "この{}は安い。", "新しい{}を使う。"], "名詞-普通名詞"),
    ],
    ids=["suru", "dekiru", "san", "shi", "plain"],
)
def test_half_of_the_uses_decide_the_tag(word, telling, tag):
    assert listed(uses(word, [*telling, *NEUTRAL]))[word].tag == tag


@pytest.mark.parametrize(
    ("word", "reading"),
    [
        ("ポメラグ歯医者", "ぽめらぐはいしゃ"),
        ("ポメラグ駐車場", "ぽめらぐちゅうしゃじょう"),
        ("ポメラグ土日", "ぽめらぐどにち"),
        ("歯医者", "はいしゃ"),
        ("駐車場", "ちゅうしゃじょう"),
        ("土日", "どにち"),
    ],
)
def test_a_compound_is_read_as_the_reader_reads_it(ja, word, reading):
    if ja._components.lexicon.entries(word):  # not new, so not listed
        assert "".join(token.reading for token in ja(word)) == reading
    else:
        assert listed(uses(word, NEUTRAL))[word].reading == reading


@pytest.mark.parametrize(
    ("fragment", "wholes"),
    [
        ("者用", ["歩行者用", "障害者用", "高齢者用", "初心者用"]),
        ("語版", ["ドイツ語版", "ロシア語版", "フランス語版", "スペイン語版"]),
        ("回目", ["3回目", "12回目", "5回目", "40回目"]),
        ("性向上", ["安全性向上", "生産性向上", "信頼性向上", "利便性向上"]),
    ],
)
def test_a_fragment_is_not_listed(fragment, wholes):
    assert fragment not in listed([text for whole in wholes for text in uses(whole, NEUTRAL)])


def test_regular_words_come_after_every_new_one():
    regular = ["一度", "何回", "冷蔵庫", "三匹", "数十", "交通情報", "再検討", "シャトルバス"]
    new = ["ズンドコベロ", "ヌベリカ", "魔改脳"]
    texts = [text for word in regular for text in uses(word, NEUTRAL * 4)]
    order = [*listed(texts + [text for word in new for text in uses(word, NEUTRAL)])]
    assert set(order[: len(new)]) == set(new)
    assert "交通情報" in order


def test_a_name_is_not_lost_in_its_title():
    order = [*listed(uses("ヌベリカ総裁", NEUTRAL * 2))]
    assert order == ["ヌベリカ", "ヌベリカ総裁"]


def test_words_of_a_quotation_come_after_new_ones():
    order = [*listed(uses("「qwop zxyv blorf」", NEUTRAL * 2) + uses("Zorblat", NEUTRAL))]
    assert order[0] == "Zorblat"

"""The pointwise tagger (`ja-fast`), and the other fast paths of analysis."""

import json
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import DATA, assert_covers, missed, output, refusal, scorer, shared, surfaces

import kotowari
from kotowari._doc.token_cache import TokenCache
from kotowari._formats.output import WRITERS, Record
from kotowari._text.batches import Workers

TEXTS = st.text('猫犬がのをは行った人方日本一4月、。 　ーアイaB,"\n') | st.text()


@pytest.mark.parametrize("name", ["ja", "ja-fast", "en"])
@given(TEXTS)
def test_the_fast_paths_change_nothing(name, text):
    analyzer = kotowari.load(name)
    doc = analyzer(text)
    assert_covers(doc)
    assert analyzer.split(text) == surfaces(doc) == surfaces(analyzer.nbest(text, 3)[0])
    assert analyzer._tagger.spaced_lines([text], False).decode() == " ".join(surfaces(doc)) + "\n"


@pytest.mark.parametrize("name", ["mecab", "juman"])
def test_cached_lines_equal_those_made_afresh(ja, name):
    texts = ["1日に4人が1日中", "4月1日に行った方が", "会議を行った方は4人", "一人と一方", "ﾈｺと猫"]
    docs = [*map(ja.with_words([("猫", "人名", "びょう")]), texts * 2)]
    writer = WRITERS[name]
    afresh = b"".join(writer.write(Record(doc, "juman")) for doc in docs)
    assert TokenCache().apply(lambda each: writer.lines.write(docs, each), docs) == afresh


def test_fast_has_the_whole_interface(ja):
    fast = pickle.loads(pickle.dumps(kotowari.load("ja-fast")))
    assert type(fast._tagger) is not type(ja._tagger)
    ours, theirs = (each.parse("大阪で5冊の本を買った。") for each in (fast, ja))
    assert (ours._rows(), ours._arcs()) == (theirs._rows(), theirs._arcs())  # all but entities
    assert fast.convert("ねこ")[0].text == ja.convert("ねこ")[0].text
    assert fast.with_words(["吾輩は猫である"]).split("吾輩は猫であるを読む") == [
        "吾輩は猫である",
        "を",
        "読む",
    ]
    assert [t.pos for t in fast.tag(["猫", "が", "鳴く"])] == ["名詞", "助詞", "動詞"]


def test_users_can_train_one_with_raw_text(tmp_path):
    (tmp_path / "raw").write_text("猫が魚を見た。\n犬は鳴く。\n" * 20, encoding="utf-8")
    output("train", DATA / "tiny.knp", "--fast", "--raw", tmp_path / "raw", "-o", tmp_path / "m")
    model = kotowari.load(tmp_path / "m")
    assert not model._file.arrays.has("linear.pair_costs")
    assert [(t.surface, t.pos) for t in model("犬が鳴く。")[:2]] == [("犬", "名詞"), ("が", "助詞")]
    assert "without spaces" in refusal("train", DATA / "tiny.txt", "--fast", "-o", tmp_path / "m")


@pytest.mark.parametrize(
    ("name", "words", "subpos"),
    [("ja", 98.4, 96.8), missed("ja", 98.5, 96.4), ("ja-fast", 97.8, 95.0)],
)
def test_accuracy(name, words, subpos):
    gold = shared("corpora/ja-kwdlc/test.knp.gz")
    analysed = output("analyze", "-m", name, "-f", "juman", input=scorer("text", gold))
    scores = json.loads(scorer("analyze", gold, "-", input=analysed))
    assert scores["words"] >= words
    assert scores["subpos"] >= subpos


def test_threads_read_only_a_little_ahead_and_give_results_before_a_wait():
    read = []

    def batches():
        for number in range(100):
            read.append(number)
            yield [str(number)]
            if number == 50:
                yield []

    for number, result in enumerate(Workers(2).map(tuple, batches())):
        assert result == (str(number),)
        assert len(read) <= (51 if number <= 50 else 100) and len(read) <= number + 5

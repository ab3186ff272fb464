"""Pickles that release 0.1 made. Every later release must open them."""

import pickle
import pickletools

import pytest
from support import DATA, surfaces

import kotowari

FOLDER = DATA / "pickles-0.1"


def stored(name):
    return pickle.loads((FOLDER / f"{name}.pickle").read_bytes())


def test_docs():
    doc, parsed = stored("doc"), stored("parsed-doc")
    for each in (doc, parsed):
        assert [sentence.text for sentence in each.sentences] == ["猫が魚を食べた。", "犬も鳴く。"]
        assert (each[4].pos, each[4].lemma, each[4].reading) == ("動詞", "食べる", "たべた")
    assert (doc[0].head, doc.bunsetsu) == (None, [])
    assert (parsed[0].head, parsed[0].relation) == (parsed[4], "D")
    assert [b.text for b in parsed.bunsetsu] == ["猫が", "魚を", "食べた。", "犬も", "鳴く。"]


def test_a_token_and_a_span():
    token, span = stored("token"), stored("span")
    assert (token.surface, token.index, token.start, token.relation) == ("食べた", 4, 4, "root")
    assert (surfaces(span), span.head.text) == (["魚", "を"], "食べた。")


def test_analysers(ja):
    assert stored("analyzer") is ja
    analyzer = stored("analyzer-with-words")
    assert analyzer.split("吾輩は猫であるを読む")[0] == "吾輩は猫である"
    assert analyzer("ググった")[0].lemma == "ググる"
    assert analyzer.convert("あなほりまる")[0].text == "穴掘丸"
    assert analyzer.with_words(["犬が猫"])("穴掘丸")[0].reading == "あなほりまる"


def test_a_new_word_and_a_filter(ja):
    new = stored("new-word")
    assert (new.word, new.count, new.tag) == ("ズンドコベロ", 2, "名詞-固有名詞")
    assert not ja.with_words([new])(new.word)[0].is_unknown
    assert stored("confidence-filter") == kotowari.ConfidenceFilter(min_count=2, min_lead=None)


@pytest.mark.parametrize("path", sorted(FOLDER.iterdir()), ids=lambda path: path.stem)
def test_new_pickles_name_the_same_modules(path):
    def modules(data):
        return {arg for _, arg, _ in pickletools.genops(data) if str(arg).startswith("kotowari")}

    assert modules(pickle.dumps(stored(path.stem))) == modules(path.read_bytes())

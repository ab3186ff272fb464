import json
import pickle

import conllu
import pytest
import rhoknp
from support import DATA, output, refusal

import kotowari
from kotowari._formats.corpus import read_corpus

JAPANESE = "田中太郎さんは2020年に京都へ行った。"


def entities(doc):
    return [(each.text, each.label) for each in doc.entities]


@pytest.mark.parametrize(
    ("name", "text", "found"),
    [
        ("ja", JAPANESE, [("田中太郎", "PERSON"), ("2020年", "DATE"), ("京都", "LOCATION")]),
        ("ja-ud", "山田は東京大学で学んだ。", [("山田", "PERSON"), ("東京大学", "ORG")]),
        ("en", "Mary Smith flew to New York.", [("Mary Smith", "PER"), ("New York", "LOC")]),
        ("ja-fast", JAPANESE, []),
    ],
)
def test_parse_finds_them(name, text, found):
    analyzer = kotowari.load(name)
    doc = analyzer.parse(text)
    assert entities(doc) == found
    assert all(text[each.start : each.end] == each.text for each in doc.entities)
    assert analyzer(text).entities == []
    assert doc.sentences[0].label is None


def test_they_outlive_pickling_unwrapping_and_parsing_again(ja):
    doc = ja.parse(JAPANESE)
    copy = pickle.loads(pickle.dumps(doc))
    assert copy == doc
    assert entities(copy) == entities(ja.parse(ja(JAPANESE))) == entities(doc)
    assert pickle.loads(pickle.dumps(doc.entities[0])).label == "PERSON"
    wrapped = ja.parse(JAPANESE.replace("中太", "中\n太"), unwrap=True)
    assert entities(wrapped) == [("田中\n太郎", "PERSON"), *entities(doc)[1:]]


@pytest.mark.parametrize(
    ("name", "text", "word", "tag", "label"),
    [
        ("ja", "昨日ふわとろを見た。", "ふわとろ", "人名", "PERSON"),
        ("ja", "昨日ふわとろを見た。", "ふわとろ", "地名", "LOCATION"),
        ("ja", "昨日ふわとろを見た。", "ふわとろ", "組織名", "ORGANIZATION"),
        ("ja-ud", "昨日ふわとろを見た。", "ふわとろ", "組織名", "ORG"),
        ("ja-ud", "昨日ふわとろを見た。", "ふわとろ", "地名", "GPE"),
        ("en", "We bought a blue table.", "table", "ORG", "ORG"),
        ("en", "We bought a blue table.", "table", "person", "PER"),
    ],
)
def test_a_users_name_is_one(name, text, word, tag, label):
    analyzer = kotowari.load(name)
    assert word not in dict(entities(analyzer.parse(text)))
    with_name = pickle.loads(pickle.dumps(analyzer.with_words([(word, tag)])))
    assert (word, label) in entities(with_name.parse(text))


def test_a_users_name_may_be_part_of_a_longer_one(ja):
    assert entities(ja.with_words([("田中", "人名")]).parse(JAPANESE))[0] == ("田中太郎", "PERSON")


def test_an_adapted_model_keeps_the_class_of_a_users_name(tmp_path):
    (tmp_path / "raw").write_text("We met Zorblat. Ask Zorblat.", "utf-8")
    en = kotowari.load("en").with_words([("table", "ORG")])
    adapted = kotowari.adapt(tmp_path / "raw", tmp_path / "m", model=en)
    assert entities(adapted.parse("We bought a table.")) == [("table", "ORG")]


def test_every_format_has_them(ja, tmp_path):
    wanted = entities(ja.parse(JAPANESE))
    knp, ud, record, table = (
        output("parse", "-f", name, input=JAPANESE) for name in ("knp", "conllu", "json", "table")
    )
    named = rhoknp.Sentence.from_knp(knp).named_entities
    assert [(each.text, each.category.value) for each in named] == wanted
    labels = [(word["misc"] or {}).get("NE") for word in conllu.parse(ud)[0]]
    assert labels[:3] == ["B-PERSON", "I-PERSON", None]
    first = {"text": "田中太郎", "start": 0, "end": 4, "label": "PERSON"}
    assert json.loads(record)["entities"][0] == first
    assert [line.split()[4:] for line in table.splitlines()[:3]] == [["B-PERSON"], ["I-PERSON"], []]
    for text in (knp, ud):
        (tmp_path / "corpus").write_text(text, "utf-8")
        assert entities(read_corpus(tmp_path / "corpus").sentences[0]) == wanted


def test_iob2_is_read_and_scored():
    sentences = read_corpus(DATA / "tiny.iob2").sentences
    assert [(e.first_word, e.stop_word, e.label) for e in sentences[0].entities] == [(4, 6, "LOC")]
    scores = json.loads(output("evaluate", DATA / "tiny.iob2", "-m", "en", "--json"))
    assert scores.keys() == {"words", "entities"}
    assert scores["entities"] > 50
    assert "only entities" in refusal("evaluate", DATA / "tiny.iob2", "-m", "ja-fast")

import pickle

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from sklearn.base import clone
from sklearn.feature_extraction.text import CountVectorizer


def pipeline(language="ja", **options):
    tokenizer = {"@tokenizers": "kotowari.Tokenizer.v1", **options}
    return spacy.blank(language, config={"nlp": {"tokenizer": tokenizer}})


@pytest.fixture(scope="module")
def parsing():
    return pipeline(parse=True)


def test_tags_lemmas_and_readings():
    token = pipeline()("猫に会った。")[2]
    assert (token.text, token.pos_, token.lemma_) == ("会った", "VERB", "会う")
    assert (token.tag_, token.morph.get("Reading")) == ("動詞-子音動詞ワ行-タ形", ["アッタ"])


@given(st.text("猫が鳴く。 　\n\t=|,a") | st.text())
def test_the_text_is_exact(parsing, text):
    assert parsing(text).text == text


def test_trees_and_sentences():
    doc = pipeline("en", model="en", parse=True)("I ran.  We sat.")
    assert [sentence.root.text for sentence in doc.sents] == ["ran", "sat"]
    assert (doc[0].dep_, doc[0].head.text) == ("nsubj", "ran")


def test_survives_the_disk_and_other_processes(tmp_path):
    (tmp_path / "words").write_text("吾輩は猫である\n", encoding="utf-8")
    pipeline(user_dict=[str(tmp_path / "words")]).to_disk(tmp_path / "saved")
    (tmp_path / "words").unlink()
    nlp = pickle.loads(pickle.dumps(spacy.load(tmp_path / "saved")))
    docs = nlp.pipe([f"吾輩は猫であるを{n}回読んだ" for n in range(6)], n_process=2, batch_size=2)
    assert [(doc[0].text, doc[2].text, doc[-1].lemma_) for doc in docs] == [
        ("吾輩は猫である", str(n), "読む") for n in range(6)
    ]


def test_scikit_learn(ja):
    vectorizer = clone(CountVectorizer(tokenizer=ja.split, token_pattern=None))
    vectorizer = pickle.loads(pickle.dumps(vectorizer.fit(["猫が鳴く", "犬が走る"])))
    assert set(vectorizer.vocabulary_) == {"猫", "犬", "が", "鳴く", "走る"}
    assert vectorizer.transform(["猫が猫と走る"]).sum() == 4

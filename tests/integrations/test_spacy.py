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


def test_extensions_survive_serialising():
    doc = pipeline()("東京へ  行く")
    copy = spacy.tokens.Doc(doc.vocab).from_bytes(doc.to_bytes())
    assert [token._.romaji for token in copy] == ["tōkyō", "e", None, "iku"]
    assert (copy[0]._.pronunciation, *copy[3]._.furigana[0]) == ("トーキョー", "行", "い")


def test_norms():
    assert [token.norm_ for token in pipeline()("子どものサーバ")] == ["子供", "の", "サーバー"]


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


@pytest.mark.parametrize("parse", [False, True])
def test_sentences(parse):
    doc = pipeline(parse=parse)(" 雨だ。\n\n傘を買う。")
    assert [sentence.text for sentence in doc.sents] == [" 雨だ。\n\n", "傘を買う。"]
    assert [sentence.text for sentence in pipeline(parse=parse)("猫").sents] == ["猫"]


def test_morph_and_pronouns():
    doc = pipeline()("私は彼とこれを食べた")
    assert [token.text for token in doc if token.pos_ == "PRON"] == ["私", "彼", "これ"]
    assert doc[-1].morph.to_dict() == {"Inflection": "母音動詞;タ形", "Reading": "タベタ"}
    assert str(pipeline("en", model="en")("Cats sleep.")[0].morph) == "Number=Plur"


def test_english_noun_chunks():
    nlp = pipeline("en", model="en", parse=True)
    doc = nlp(
        "My sister's very old dog chased two cats and a bird into New York. I met Jane Smith."
    )
    chunks = ["My sister's very old dog", "two cats", "a bird", "New York", "I", "Jane Smith"]
    assert [chunk.text for chunk in doc.noun_chunks] == chunks
    assert [chunk.text for chunk in list(doc.sents)[1].noun_chunks] == chunks[-2:]
    copy = pickle.loads(pickle.dumps(nlp))(doc.text).copy()
    assert [chunk.text for chunk in copy.noun_chunks] == chunks
    assert not list(nlp("").noun_chunks)


def test_japanese_noun_chunks(parsing):
    doc = parsing("彼は赤い花とこの経済雑誌を駅の売店で買った。")
    chunks = ["彼", "赤い花", "この経済雑誌", "駅", "売店"]
    assert [chunk.text for chunk in doc.noun_chunks] == chunks
    assert (doc[0].dep_, doc[1].dep_, doc[-2].dep_) == ("nsubj", "case", "ROOT")


def test_ja_ud_has_what_ginzas_users_call():
    nlp = pipeline(model="ja-ud", parse=True)
    [doc] = nlp.pipe(["山田さんは東京で赤い自転車を買った。  雨が降った。"])
    assert [(each.text, each.label_) for each in doc.ents] == [
        ("山田", "PERSON"),
        ("東京", "GPE"),
    ]
    assert [sentence.root.lemma_ for sentence in doc.sents] == ["買う", "降る"]
    assert {"東京", "雨"} < {chunk.text for chunk in doc.noun_chunks}
    matcher = spacy.matcher.DependencyMatcher(nlp.vocab)
    verb = {"RIGHT_ID": "verb", "RIGHT_ATTRS": {"LEMMA": "買う"}}
    subject = {"LEFT_ID": "verb", "REL_OP": ">", "RIGHT_ID": "who", "RIGHT_ATTRS": {"DEP": "nsubj"}}
    matcher.add("buys", [[verb, subject]])
    assert [[doc[at].text for at in found] for _, found in matcher(doc)] == [["買っ", "さん"]]
    assert "nsubj" in spacy.displacy.render(doc, style="dep")
    assert "GPE" in spacy.displacy.render(doc, style="ent")

"""The bundled model of UniDic's short units. The expected values are model-labelled."""

import json
import pickle

import pytest
from support import output, scorer, shared, surfaces

import kotowari
from kotowari._store.model_file import ModelFile, write_model


@pytest.fixture(scope="module")
def ud():
    return kotowari.load("ja-ud")


def test_words_tags_and_lemmas(ud):
    assert [(t.surface, t.pos, t.tag, t.lemma) for t in ud("猫に会った")] == [
        ("猫", "NOUN", "名詞-普通名詞-一般", "猫"),
        ("に", "ADP", "助詞-格助詞", "に"),
        ("会っ", "VERB", "動詞-一般", "会う"),
        ("た", "AUX", "助動詞", "た"),
    ]


@pytest.mark.parametrize("text", ["3匹の猫に会った", "自動車で4月1日に行った", "これは何ですか"])
def test_it_reads_as_ja_does(ud, ja, text):
    assert "".join(t.reading for t in ud(text)) == "".join(t.reading for t in ja(text))


def test_pronunciations_and_normalised_forms(ud):
    assert [t.pronunciation for t in ud("行こうと思う")] == ["イコー", "ト", "オモウ"]
    assert [t.normalized for t in ud("子どものサーバ")] == ["子供", "の", "サーバー"]


def test_bunsetsu_are_found_from_the_tree(ud):
    doc = ud.parse("山田太郎さんは「新型自動車」を3台買ってくれました。")
    assert [(b.text, b.head and b.head.text) for b in doc.bunsetsu[:2]] == [
        ("山田太郎さんは", "買ってくれました。"),
        ("「新型自動車」を", "買ってくれました。"),
    ]


def test_user_words_and_discover(ud):
    own = pickle.loads(
        pickle.dumps(ud.with_words([("理環", "人名", "ことわ"), ("ググる", "動詞")]))
    )
    doc = own("理環さんがググった")
    assert surfaces(doc) == ["理環", "さん", "が", "ググっ", "た"]
    assert (doc[0].pos, doc[0].reading, doc[3].lemma) == ("PROPN", "ことわ", "ググる")
    texts = ["ヌベリカを買った。", "ヌベリカは赤い。"]
    assert [new.word for new in kotowari.discover(texts=texts, model=ud)] == ["ヌベリカ"]


def test_only_a_bundled_model_lends(tiny_path, tmp_path):
    file = ModelFile(str(tiny_path))
    file.description["settings"]["borrows_from"] = str(tiny_path)
    write_model(tmp_path / "m", file.description, file.arrays.verified())
    with pytest.raises(kotowari.KotowariError, match="needs the bundled model"):
        kotowari.load(tmp_path / "m")


def test_its_targets():
    gold = shared("corpora/ja-gsd/test.conllu.gz")
    parsed = output("parse", "-m", "ja-ud", "--lines", input=scorer("text", gold))
    scores = json.loads(scorer("analyze", gold, "-", input=parsed))
    targets = {"words": 98.8, "xpos": 97.3, "las": 90.5}
    assert not {name for name, target in targets.items() if scores[name] < target}

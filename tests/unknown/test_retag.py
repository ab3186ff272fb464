import json
import pickle

import pytest
from support import assert_trees, output, refusal, shared, surfaces

import kotowari
from kotowari._analyzer import components_of
from kotowari._store.model_file import write_model

CLEAR = ["Mr. Zorblat said so.", "I met Zorblat today.", "Ask Zorblat, she knows."]
AMBIGUOUS = "Zorblat the door."


@pytest.mark.parametrize("decoder", ["gibbs", "annealing"])
def test_other_occurrences_settle_an_ambiguous_one(decoder):
    en = kotowari.load("en")
    alone = en(AMBIGUOUS)
    assert en.retag([alone], decoder=decoder) == [alone]
    together = en.retag([AMBIGUOUS, *CLEAR * 4], decoder=decoder)
    assert alone[0].tag != together[0][0].tag == "NNP"
    assert [t.tag for t in together[0][1:]] == [t.tag for t in alone[1:]]
    assert en.retag([alone], unlabeled=CLEAR * 4, decoder=decoder) == together[:1]


def copied(doc):
    return pickle.loads(pickle.dumps(doc))


def test_a_pickled_doc_keeps_its_words():
    en = kotowari.load("en")
    docs = [en.tag(["Zorblat", "the", "New York", "door."]), *en.pipe([AMBIGUOUS, *CLEAR * 4])]
    retagged = en.retag(map(copied, docs))
    assert surfaces(retagged[0]) == ["Zorblat", "the", "New York", "door."]
    assert retagged == en.retag(docs) != docs


def test_a_doc_of_another_model_keeps_its_words(ja, tiny):
    doc = tiny.tag(["東", "京に", "ポケ", "ポケ"])
    assert surfaces(ja.retag([doc])[0]) == surfaces(doc)


@pytest.mark.parametrize("passed", [lambda doc: doc, copied], ids=["own", "pickled"])
def test_trees_follow_the_new_tags(passed):
    en = kotowari.load("en")
    parsed = [en.parse(text) for text in (AMBIGUOUS, *CLEAR * 4)]
    changed, *unchanged = en.retag(map(passed, parsed))
    assert unchanged == parsed[1:]
    assert changed == en.parse(en.retag([AMBIGUOUS], unlabeled=CLEAR * 4)[0]) != parsed[0]
    assert_trees(changed)


def test_a_model_without_a_parser_keeps_the_trees(tmp_path):
    en = kotowari.load("en")
    file = components_of(en).file
    settings = {
        key: value for key, value in file.description["settings"].items() if key != "parser"
    }
    write_model(tmp_path / "m", {**file.description, "settings": settings}, file.arrays.verified())
    parsed = en.parse(AMBIGUOUS)
    [retagged] = kotowari.load(tmp_path / "m").retag([parsed], unlabeled=CLEAR * 4)
    assert retagged[0].tag != parsed[0].tag
    assert retagged._arcs() == parsed._arcs()


def test_command_line():
    text = "\n".join([AMBIGUOUS, *CLEAR * 4])
    assert output("analyze", "-m", "en", "--global", input=text).startswith("Zorblat\tPROPN,NNP")
    assert output("analyze", "--global", input="\n") == "EOS\n"
    assert "--nbest" in refusal("analyze", "--global", "--nbest", 2)
    with pytest.raises(kotowari.KotowariError, match="choose from gibbs, annealing"):
        kotowari.load("en").retag([], decoder="greedy")


def test_the_joint_model_gains_on_chinese(tmp_path):
    folder = shared("corpora/zh-pfr")
    output(
        "train", folder / "train.txt.gz", "--method", "ngram", "--classes", 10, "-o", tmp_path / "m"
    )
    report = output("evaluate", folder / "test.txt.gz", "-m", tmp_path / "m", "--unknown", "--json")
    scores = json.loads(report)
    assert scores["local"] >= 72
    assert scores["global"]["gibbs"]["mean"] >= scores["local"] + 1.5
    assert scores["global"]["gibbs"]["p"] < 0.05

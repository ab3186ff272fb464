import json

import pytest
from support import output, refusal, shared

import kotowari

CLEAR = ["Mr. Zorblat said so.", "I met Zorblat today.", "Ask Zorblat, she knows."]
DOUBTFUL = "Zorblat the door."


@pytest.mark.parametrize("decoder", ["gibbs", "annealing"])
def test_other_occurrences_settle_a_doubtful_one(decoder):
    en = kotowari.load("en")
    alone = en(DOUBTFUL)
    assert en.retag([alone], decoder=decoder) == [alone]
    together = en.retag([DOUBTFUL, *CLEAR * 4], decoder=decoder)
    assert alone[0].tag != together[0][0].tag == "NNP"
    assert [t.tag for t in together[0][1:]] == [t.tag for t in alone[1:]]
    assert en.retag([alone], unlabeled=CLEAR * 4, decoder=decoder) == together[:1]


def test_command_line():
    text = "\n".join([DOUBTFUL, *CLEAR * 4])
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

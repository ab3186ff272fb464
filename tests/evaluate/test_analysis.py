import json

import pytest
from support import DATA, output, scorer, shared

import kotowari
from kotowari._doc.doc import listed_doc
from kotowari._evaluate.analysis import score_analysis
from kotowari._formats.corpus import Corpus
from kotowari._formats.slash import plain_tag, read_slash

TARGETS = {
    "ja-kwdlc": {"words": 98.3, "subpos": 96.1, "reading": 96.2, "lemma": 97.1},
    "ja-wac": {"words": 98.0, "subpos": 94.8, "reading": 93.8, "lemma": 95.0},
}


def test_f1_by_span():
    gold = Corpus("plain", list(read_slash(["ab/X c/Y d/Y"])))
    spans = [(0, 1, "X"), (1, 2, "X"), (3, 4, "Y"), (5, 6, "X")]
    doc = listed_doc("ab c d", [(s, e, plain_tag((tag,)), "", "", False, 0) for s, e, tag in spans])
    expected = {"words": round(400 / 7, 2), "tag": round(200 / 7, 2)}
    assert score_analysis(gold, [doc], "plain") == expected


def independent_scores(gold, format_name, model):
    options = ("-m", model, "-f", format_name, "--lines")
    analysed = output("analyze", *options, input=scorer("text", gold))
    return json.loads(scorer("analyze", gold, "-", input=analysed))


@pytest.mark.parametrize("corpus", TARGETS)
def test_ja_meets_its_targets_and_evaluate_agrees(corpus):
    gold = shared(f"corpora/{corpus}/test.knp.gz")
    scores = independent_scores(gold, "juman", "ja")
    assert json.loads(output("evaluate", gold, "--json")).items() >= scores.items()
    assert not {name for name, target in TARGETS[corpus].items() if scores[name] < target}


def test_evaluate_agrees_on_conllu(tmp_path):
    gold = shared("corpora/en-ewt/dev.conllu.gz")
    kotowari.train(DATA / "tiny.conllu", tmp_path / "model")
    ours = json.loads(output("evaluate", gold, "-m", tmp_path / "model", "--json"))
    assert ours.items() >= independent_scores(gold, "conllu", tmp_path / "model").items()

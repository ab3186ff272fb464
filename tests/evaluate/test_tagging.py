import json
from math import comb

import pytest
from support import DATA, output

import kotowari
from kotowari._analyzer import components_of
from kotowari._evaluate.tagging import Tagging, mcnemar, score_tagging


def test_kinds_of_word(tmp_path):
    model = kotowari.train(DATA / "tiny.txt", tmp_path / "m", method="markov")
    rows = [
        ("cat", "NN", "NN"),
        ("runs", "NNS", "VBZ"),
        ("cat", "VB", "VB"),
        ("new", "JJ", "NN"),
        ("the", "DT", ""),
    ]
    scores = score_tagging(components_of(model), Tagging(*map(list, zip(*rows, strict=True)), 2, 1))
    assert scores == {
        "all": 50,
        "KW": 66.67,
        "KT": 50,
        "UT": 100,
        "UW": 0,
        "acceptance": 50,
        "baseline": 40,
        "unknown_share": 25,
        "confusions": {"NNS as VBZ": 1, "JJ as NN": 1},
    }


@pytest.mark.parametrize(("wins", "losses"), [(0, 0), (3, 3), (9, 1), (2, 15)])
def test_mcnemar_is_exact(wins, losses):
    first, second = [True] * wins + [False] * losses, [False] * wins + [True] * losses
    tail = sum(comb(wins + losses, k) for k in range(min(wins, losses) + 1)) / 2 ** (wins + losses)
    result = mcnemar([*first, True, False], [*second, True, False])
    assert result["p"] == pytest.approx(min(1, 2 * tail), rel=0.01)


def test_against_another_model():
    stored = DATA / "format-1" / "markov.kotowari"
    scores = json.loads(
        output("evaluate", DATA / "tiny.mrg", "-m", stored, "--against", stored, "--json")
    )
    assert scores["mcnemar"] == {
        "other_all": 100,
        "only_this_right": 0,
        "only_other_right": 0,
        "p": 1,
    }

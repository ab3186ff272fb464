import json
import subprocess
import sys
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import output, refusal, shared

from kotowari._evaluate.readings import comparable, edit_distance

LIST = "猫は鳴く。\tねこわなく\n東京へ\tひがしきょうへ\tトーキョーエ\n犬だ\tねこだ\n"
SCORES = {"sentences": 3, "exact": 66.67, "errors": 14.29}


@given(st.text("あいう", max_size=9), st.text("あいう", max_size=9))
def test_edit_distance(left, right):
    @cache
    def slowly(i, j):
        if not i or not j:
            return i + j
        changed = slowly(i - 1, j - 1) + (left[i - 1] != right[j - 1])
        return min(changed, slowly(i - 1, j) + 1, slowly(i, j - 1) + 1)

    assert edit_distance(left, right) == slowly(len(left), len(right))


def test_spellings_that_sound_alike():
    assert comparable("「ヴァイオリン」を、せんせいはいう") == comparable(
        "ばいおりんおせんせーわゆー"
    )
    assert comparable("おばさん") != comparable("おばあさん")


@pytest.mark.parametrize(
    "content",
    [
        LIST.encode(),
        ("文\t読み\n\n" + LIST).replace("\n", "\t\r\n").encode("utf-16"),
        ("文,よみ\n" + LIST.replace("\t", ",")).encode("cp932"),
    ],
    ids=["plain", "UTF-16 with headings", "CSV"],
)
def test_a_list_is_found_from_its_content(content):
    assert json.loads(output("evaluate", "-", "--json", input=content)) == SCORES


def test_a_comparison_of_models():
    scores = json.loads(output("evaluate", "-", "--json", "--against", "en", input=LIST))
    assert (scores["mcnemar"]["other_exact"], scores["mcnemar"]["only_this_right"]) == (0, 2)


def test_refusals():
    assert "<stdin>:4: expected a sentence, a tab" in refusal("evaluate", "-", input=LIST + "鳥\n")
    assert "sentence in column 1" in refusal("evaluate", "-", input="1\t猫だ\tねこだ\n")
    assert "tagged corpus" in refusal("evaluate", "-", "--unknown", input=LIST)


def test_the_scores_are_those_of_an_independent_scorer():
    gold = shared("corpora/ja-readings/jsut-dev.tsv")
    texts = "".join(row.split("\t")[0] + "\n" for row in gold.read_text("utf-8").splitlines())
    theirs = subprocess.run(
        [sys.executable, "-B", shared("tools/lists.py"), "readings", gold],
        input=output("analyze", "-f", "yomi", input=texts).encode(),
        capture_output=True,
        check=True,
    )
    ours = json.loads(output("evaluate", gold, "--json"))
    assert ours.items() >= json.loads(theirs.stdout).items()

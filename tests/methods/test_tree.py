import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import DATA, output, refusal

import kotowari
from kotowari._methods.tree.growing import grow
from kotowari._methods.tree.smoothing import SIZE_BUCKETS, DecisionTree, TreeEvents, fit_weights


def events_of(rows):
    table = np.array(rows)
    answers = (table[:, 1:] + 3 * np.arange(table.shape[1] - 1)).astype(np.uint32)
    slots = np.repeat(np.arange(table.shape[1] - 1), 3)
    return TreeEvents(answers, slots, table[:, 0].astype(np.uint16), 3)


def entropy(labels):
    return -sum(n * math.log(n / len(labels)) for n in np.bincount(labels) if n)


@given(st.lists(st.tuples(*[st.integers(0, 2)] * 4), min_size=1, max_size=40))
def test_every_node_asks_the_best_question(rows):
    events = events_of(rows)
    questions, children = grow(events.answers, events.labels, np.arange(len(rows)), 2, 0.1)
    waiting = [(0, np.arange(len(rows)))]
    for node, here in waiting:
        says_yes = [(events.answers[here] == question).any(axis=1) for question in range(9)]
        labels = events.labels[here]
        gains = [entropy(labels) - entropy(labels[yes]) - entropy(labels[~yes]) for yes in says_yes]
        if questions[node] < 0:
            assert max(gains) <= 0.1 + 1e-6
            continue
        assert gains[questions[node]] == pytest.approx(max(gains))
        yes = says_yes[questions[node]]
        waiting += [(children[node], here[~yes]), (children[node] + 1, here[yes])]


def test_smoothing_sums_to_one_and_em_beats_any_even_weight():
    random = np.random.default_rng(0)
    rows = random.integers(0, 3, (900, 6))
    rows[:, 0] = np.where(random.random(900) < 0.7, rows[:, 1], rows[:, 0])
    events, grown, held_out = events_of(rows), np.arange(400), np.arange(400, 900)
    tree = DecisionTree(*grow(events.answers, events.labels, grown, 2, 0.5), events, grown)

    def likelihood(weights):
        leaves = tree.leaves_of(events, held_out)
        return np.log(tree.smoothed(weights)[leaves, events.labels[held_out]]).sum()

    fitted = fit_weights([(tree, events, held_out)])
    np.testing.assert_allclose(tree.smoothed(fitted).sum(axis=1), 1)
    assert likelihood(fitted) > max(likelihood(np.full(SIZE_BUCKETS, w / 20)) for w in range(1, 20))


@pytest.fixture(scope="module")
def tree(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tree")
    (folder / "coarse").write_text("NN N\nNNS N\nVBZ V\nVBP V\n")
    options = {"coarse": folder / "coarse", "raw": DATA / "README.md", "usual_tags": False}
    return kotowari.train([DATA / "tiny.txt"] * 30, folder / "m", method="tree", **options)


def test_any_word_can_get_any_tag_and_the_taggings_sum_to_one(tree):
    words, tags = ["the", "runs", "end"], [tag.name for tag in tree._tags]
    docs = tree._tagger.tag(words, 1000)
    assert sorted(tuple(t.tag for t in doc) for doc in docs) == sorted(
        itertools.product(tags, repeat=3)
    )
    assert sum(math.exp(doc.score) for doc in docs) == pytest.approx(1, abs=0.05)
    assert docs[0] == tree.tag(words)
    assert [token.tag for token in docs[0]] == ["DT", "NNS", "VBP"]


def test_top_questions(tree, tiny_path):
    lines = output("info", "-m", tree._file.path, "--questions").splitlines()
    assert lines[0].startswith("[810 words, ")
    assert lines[0].endswith("?")
    assert lines[1].startswith("  yes: ")
    assert "no decision tree" in refusal("info", "-m", tiny_path, "--questions")


def test_a_bad_mapping_is_named_by_line(tmp_path):
    (tmp_path / "coarse").write_text("NN N\nNNS\n")
    options = ("--method", "tree", "--coarse", tmp_path / "coarse", "-o", tmp_path / "m")
    assert "coarse:2: expected a tag" in refusal("train", DATA / "tiny.txt", *options)

from itertools import product
from math import exp

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import DATA, assert_trees, output, refusal, shared, surfaces

import kotowari
from kotowari._analyzer import components_of
from kotowari._evaluate.gold_morphemes import score_from_gold
from kotowari._formats.corpus import read_corpus
from kotowari._formats.juman import write_knp
from kotowari._methods.structural.model import STACK_LIMIT
from kotowari._methods.structural.scorer import best_heads
from kotowari._parsers.trees import is_projective


@pytest.fixture(scope="module", params=["selective", "all", "none"])
def analyzer(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("structural") / "model"
    return kotowari.train(DATA / "tiny.knp", path, method="structural", lexicalise=request.param)


def head_final_trees(size):
    choices = [range(at + 1, size) for at in range(size - 1)]
    return [[*heads, -1] for heads in product(*choices) if is_projective([*heads, -1])]


@given(st.data())
def test_the_search_finds_the_best_of_all_trees(analyzer, data):
    model = analyzer._components.parser.model
    symbols = data.draw(st.lists(st.integers(1, len(model) - 1), min_size=1, max_size=6))
    best = max(model.log_probability(symbols, heads) for heads in head_final_trees(len(symbols)))
    found = model.log_probability(symbols, best_heads(model, symbols, 0))
    assert found == pytest.approx(best, abs=0.005)


@given(st.data())
def test_the_distributions_sum_to_one(analyzer, data):
    model = analyzer._components.parser.model
    steps = []
    size = 0
    for _ in range(data.draw(st.integers(0, 14))):
        taken = data.draw(st.sampled_from([0, 0, 0, 1, 2]))
        taken = max(min(taken, size), size == STACK_LIMIT)
        steps.append((taken, data.draw(st.integers(1, len(model) - 1))))
        size += 1 - taken
    outcomes = model.distributions(steps).values()
    assert sum(probability for probability, _ in outcomes) == pytest.approx(1, abs=1e-5)
    for _, words in outcomes:
        assert sum(words.values()) == pytest.approx(1, abs=1e-5)


def test_a_tree_has_the_product_of_its_events(analyzer):
    model = analyzer._components.parser.model
    steps = [(0, len(model) - 1), (0, 2), (1, len(model) - 2), (2, 3)]
    eos = STACK_LIMIT + 1
    probability, _ = model.distributions(steps)[eos]
    for at, (taken, symbol) in enumerate(steps):
        of_taken, words = model.distributions(steps[:at])[taken]
        probability *= of_taken * words[symbol]
    found = model.log_probability([symbol for _, symbol in steps], [3, 2, 3, -1])
    assert exp(found) == pytest.approx(probability, rel=1e-4)


def test_parses_raw_characters_and_tagged_morphemes(analyzer, ja):
    doc = analyzer.parse("猫は魚を食べる。")
    assert surfaces(doc) == ["猫", "は", "魚", "を", "食べる", "。"]
    assert [token.head.index for token in doc[:-1]] == [1, 4, 3, 4, 5]
    assert [chunk.text for chunk in doc.bunsetsu] == ["猫は", "魚を", "食べる。"]
    tagged = ja("羊は草を食べる。")
    again = analyzer.parse(tagged)
    assert [(t.tag, t.lemma) for t in again] == [(t.tag, t.lemma) for t in tagged]
    assert [token.head.index for token in again[:-1]] == [1, 4, 3, 4, 5]
    assert tagged[0].relation is None
    assert_trees(analyzer.parse("猫が鳴く。ゾウが\n走る 👩‍👧"))


def test_a_sentence_is_worth_all_its_analyses(analyzer):
    docs = analyzer.nbest("象亀が走った。", 20)
    assert len({tuple((t.end, t.tag) for t in doc) for doc in docs}) == len(docs) > 1
    assert sum(exp(doc.score) for doc in docs) <= exp(analyzer.score("象亀が走った。")) * 1.001 < 1
    assert analyzer.score("猫が鳴く。") > analyzer.score("が猫。鳴く")


def test_rescores_conversion_candidates(analyzer, ja):
    candidates = ja.convert("ねこがなく。", 8)
    ranked = analyzer.rescore(reversed(candidates), weight=2)
    before = {candidate.text: candidate.score for candidate in candidates}
    assert ranked[0].text == "猫が鳴く。"
    assert [c.score for c in ranked] == sorted((c.score for c in ranked), reverse=True)
    assert ranked[1].score == before[ranked[1].text] + 2 * analyzer.score(ranked[1].text)
    line = output("convert", "--rescore", analyzer._file.path, "--nbest", 2, input="ねこがなく。\n")
    assert line.split("\t")[0] == "猫が鳴く。"


def test_needs_trees(tmp_path):
    error = refusal("train", DATA / "tiny.txt", "--method", "structural", "-o", tmp_path / "m")
    assert "needs KNP trees" in error


def test_reaches_the_published_accuracy_from_as_many_sentences(tmp_path):
    sentences = read_corpus(shared("corpora/ja-kwdlc/train.knp.gz")).sentences[:1072]
    (tmp_path / "train").write_text("".join(write_knp(s) for s in sentences), "utf-8")
    model = kotowari.train(tmp_path / "train", tmp_path / "m", method="structural")
    scores = score_from_gold(
        components_of(model), read_corpus(shared("corpora/ja-kwdlc/test.knp.gz"))
    )
    assert scores["morpheme_heads"] >= 89.9 > scores["next_morpheme"]

import itertools
import json
import math

import pytest
from support import DATA, output, refusal

import kotowari
from kotowari._lm.ngram_table import COST_PER_NAT


@pytest.fixture(scope="module", params=[1, 2, 3, 4])
def model(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("ngram") / "model"
    return kotowari.train(
        [DATA / "tiny.knp"] * 2, path, method="ngram", order=request.param, classes=3
    )


def test_analyses_and_converts(model):
    assert [t.lemma for t in model("鳥はパンを見た。")] == ["鳥", "は", "パン", "を", "見る", "。"]
    assert model.convert("とりはぱんをみた。")[0].text == "鳥はパンを見た。"


def test_a_model_with_many_classes_sums_to_one(tmp_path):
    """It has more classes than a predecessor mask has bits."""
    nouns = [chr(0x4E00 + at) for at in range(150)]
    sentences = [[noun, nouns[(7 * at + 1) % 150]] for at, noun in enumerate(nouns)] * 5
    rows = (
        "".join(
            f"{n}\t{noun}\t{noun}\tNOUN\tN\t_\t_\t_\t_\tSpaceAfter=No\n"
            for n, noun in enumerate(words, 1)
        )
        for words in sentences
    )
    corpus = tmp_path / "corpus.conllu"
    corpus.write_text("\n".join(rows) + "\n", encoding="utf-8")
    model = kotowari.train(corpus, tmp_path / "model", method="ngram", classes=150)
    assert max(model._file.arrays.get("language.classes.classes", "I")) > 128
    language = model._components.converter.search.model
    words = range(language.word_count)
    for previous in words:
        costs = (language.costs_of([previous, word])[-1] for word in words)
        assert sum(math.exp(-cost / COST_PER_NAT) for cost in costs) == pytest.approx(1, abs=5e-3)


def test_words_sum_to_one_after_any_history(model):
    language = model._components.converter.search.model
    words = range(language.word_count)
    for history in [(), *itertools.product(words[1::4], repeat=2)]:
        costs = (language.costs_of([*history, word])[-1] for word in words)
        assert sum(math.exp(-cost / COST_PER_NAT) for cost in costs) == pytest.approx(1, abs=5e-3)


@pytest.mark.parametrize("text", ["猫が鳴く", "象が", "バナナ"])
def test_score_is_the_sum_over_every_analysis(model, text):
    docs = model.nbest(text, 10_000)
    assert 1 < len(docs) == len(set(docs)) < 10_000
    assert docs[0] == model(text)
    assert [doc.score for doc in docs] == sorted((doc.score for doc in docs), reverse=True)
    assert model.score(text) == pytest.approx(math.log(sum(math.exp(doc.score) for doc in docs)))


def test_search_with_states_matches_brute_force(model):
    converter, typed = model._components.converter, "とりはみた。"
    language, dictionary = converter.search.model, converter.search.dictionaries[-1]
    ranked = {c.text: -c.score * COST_PER_NAT for c in model.convert(typed, 10)}

    def paths(rest):
        if not rest:
            yield []
        for end in range(1, len(rest) + 1):
            for entry, tail in itertools.product(dictionary.entries(rest[:end]), paths(rest[end:])):
                yield [entry[:3], *tail]

    cost, text = min(
        (sum(costs) + sum(language.costs_of([*words, 0])), "".join(texts))
        for texts, words, costs in (zip(*path, strict=True) for path in paths(typed))
    )
    assert (next(iter(ranked)), ranked[text]) == (text, pytest.approx(cost))


def test_sentences_have_less_than_all_the_probability(model):
    texts = ["".join(t) for size in range(4) for t in itertools.product("猫が。ア", repeat=size)]
    assert 0 < sum(math.exp(model.score(text)) for text in texts) < 1
    assert model.score("猫が鳴く。") > model.score("象が鳴く。")


def test_dictionary_and_unknown_words(ngram):
    assert ngram.convert("うさぎがぽけをたべた。")[0].text == "兎がポケを食べた。"
    assert [t.is_unknown for t in ngram("兎がポケを")] == [False, False, True, False]


def test_command_line(tmp_path):
    output("train", DATA / "tiny.knp", "--method", "ngram", "--order", 3, "-o", tmp_path / "m")
    scores = json.loads(output("evaluate", DATA / "tiny.knp", "-m", tmp_path / "m", "--json"))
    assert 0 < scores["cross_entropy"] < 4
    assert scores["conversion"]["sentences"] == 12
    assert "no option 'order'" in refusal("train", DATA / "tiny.knp", "--order", 3, "-o", "m")


def test_a_stored_model_opens_and_adapts(tmp_path):
    stored = kotowari.load(DATA / "format-1" / "ngram.kotowari")
    (tmp_path / "raw").write_text("兎が鳴く。", encoding="utf-8")
    for model in (stored, kotowari.adapt(tmp_path / "raw", tmp_path / "m", model=stored)):
        assert model.convert("うさぎがないた。")[0].text == "兎が鳴いた。"
        assert model.split("兎が鳴いた。") == ["兎", "が", "鳴いた", "。"]

"""Every method trains and is used. CI also runs this with the oldest libraries that we allow."""

import math

import pytest
from support import DATA, output, surfaces

import kotowari
from kotowari._formats.corpus import read_corpus

METHODS = ["linear", "ngram", "markov", "tree", "structural"]


@pytest.mark.parametrize("method", METHODS)
def test_a_method_learns_its_own_corpus(method, tmp_path):
    output("train", DATA / "tiny.knp", "--method", method, "-o", tmp_path / "model")
    model = kotowari.load(tmp_path / "model")
    sentence = read_corpus(DATA / "tiny.knp").sentences[0]
    doc = model(sentence.text)
    assert surfaces(doc) == surfaces(sentence.words)
    assert [token.tag for token in doc] == [word.tag.name for word in sentence.words]


@pytest.mark.parametrize("corpus", ["tiny.knp", "tiny.conllu"])
def test_a_parser_learns_its_own_corpus(corpus, tmp_path):
    model = kotowari.train([DATA / corpus] * 6, tmp_path / "model")  # rare features get no weights
    sentence = read_corpus(DATA / corpus).sentences[0]
    doc = model.parse(surfaces(sentence.words))
    if sentence.bunsetsu:
        assert [chunk[0].index for chunk in doc.bunsetsu] == [
            chunk.first_word for chunk in sentence.bunsetsu
        ]
    else:
        assert [t.head.index if t.head else -1 for t in doc] == [w.head for w in sentence.words]


def test_a_language_model_adapts(ngram, tmp_path):
    text = "犬が魚を食べる。"
    (tmp_path / "raw").write_text(f"{text}\n" * 30, encoding="utf-8")
    adapted = kotowari.adapt(tmp_path / "raw", tmp_path / "model", model=ngram)
    assert -math.inf < ngram.score(text) < adapted.score(text) < 0
    assert adapted.convert("いぬがさかなをたべる。")[0].text == text

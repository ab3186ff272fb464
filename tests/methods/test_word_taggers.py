"""What all the methods that tag whole words have in common, and the bundled `en`."""

import json
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import DATA, assert_covers, output, scorer, shared, surfaces

import kotowari

METHODS = ("linear", "markov", "tree")


@pytest.fixture(scope="module")
def en():
    return kotowari.load("en")


@pytest.fixture(scope="module", params=METHODS)
def model(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("words") / "model"
    return kotowari.train([DATA / "tiny.mrg"] * 20, path, method=request.param)


def test_every_method_splits_and_tags(model):
    doc = model("the mill closed. a dog runs.")
    assert [(t.surface, t.tag) for t in doc[2:7]] == [
        ("closed", "VBD"),
        (".", "."),
        ("a", "DT"),
        ("dog", "NN"),
        ("runs", "VBZ"),
    ]
    assert [s.text for s in pickle.loads(pickle.dumps(doc)).sentences] == [
        "the mill closed.",
        "a dog runs.",
    ]
    scores = json.loads(output("evaluate", DATA / "tiny.mrg", "-m", model._file.path, "--json"))
    assert (scores["tagging"]["all"], scores["tagging"]["acceptance"]) == (100, 100)


@given(text=st.text("aAİß1 \n.,'’\"-@:/猫\x00\ud800\u0301👨\u200d", max_size=25))
def test_any_text_is_covered(model, en, text):
    for analyzer in (model, en):
        doc = analyzer(text)
        docs = analyzer.nbest(text, 3)
        assert_covers(doc)
        assert analyzer.split(text) == surfaces(doc)
        assert len(set(docs)) == len(docs)
        assert docs[0].score >= doc.score or analyzer is en
        assert all(token.lemma and token.reading for token in doc)
        assert surfaces(analyzer.tag(text.split())) == text.split()


def test_a_long_sentence(model):
    doc = model("the mill " * 100_000)
    assert (len(doc), doc[-2].tag) == (200_000, "DT")


@pytest.mark.parametrize("method", ["markov", "tree"])
def test_japanese(tmp_path, method):
    model = kotowari.train([DATA / "tiny.knp"] * 10, tmp_path / "m", method=method)
    assert [t.lemma for t in model("犬が鳥を見た。")] == ["犬", "が", "鳥", "を", "見る", "。"]


@pytest.mark.parametrize("name", ["linear-words", "markov", "tree"])
def test_stored_models_open(name):
    doc = kotowari.load(DATA / "format-1" / f"{name}.kotowari")("the mill closed.")
    assert [token.tag for token in doc] == ["DT", "NN", "VBD", "."]


@pytest.mark.parametrize(
    "marked",
    [
        "I| do|n't| know|,| but| we|'ll| see|.",
        "She| said|,| “|It|’s| John|’s| dog|.|”",
        "Dr.| Smith| moved| to| the| U.S.| in| 1999|.",
        "See| https://example.com/a?b=1| or| write| to| a@example.com|.",
        "It| costs| $|1,234.50| (|about| 5|%|)|.",
        "We| can|not| go|.",
    ],
)
def test_english_words(en, marked):
    doc = en(marked.replace("|", ""))
    assert surfaces(doc) == [word.strip() for word in marked.split("|")]
    assert len(doc.sentences) == 1


def test_english_sentences_tags_and_lemmas(en):
    doc = en("Mr. Lee bought two geese. Were they blorfing? Yes!")
    assert [s.text for s in doc.sentences] == [
        "Mr. Lee bought two geese.",
        "Were they blorfing?",
        "Yes!",
    ]
    found = {t.surface: (t.pos, t.tag, t.lemma) for t in doc}
    assert found["bought"] == ("VERB", "VBD", "buy")
    assert found["geese"] == ("NOUN", "NNS", "goose")
    assert found["blorfing"] == ("VERB", "VBG", "blorf")
    assert [t.lemma for t in doc if t.surface == "Were"] == ["be"]
    assert output("analyze", "-m", "en", "-f", "json", "--lines", input=doc.text).count("\n") == 1


def test_en_meets_its_targets():
    gold = shared("corpora/en-ewt/test.conllu.gz")
    analysed = output("analyze", "-m", "en", "-f", "conllu", "--lines", input=scorer("text", gold))
    scores = json.loads(scorer("analyze", gold, "-", input=analysed))
    ours = json.loads(output("evaluate", gold, "-m", "en", "--json"))
    assert ours.items() >= scores.items()
    reached = ours | ours["tagging"]
    targets = {"words": 98.8, "upos": 94.0, "lemma": 95.5, "all": 95.0, "UW": 80}
    assert not {name for name, target in targets.items() if reached[name] < target}


def test_the_tree_meets_its_target_on_the_wsj_sample(tmp_path):
    train, test = (shared(f"corpora/en-wsj-sample/{name}.mrg.gz") for name in ("train", "test"))
    output("train", train, "--method", "tree", "-o", tmp_path / "m")
    assert (
        json.loads(output("evaluate", test, "-m", tmp_path / "m", "--json"))["tagging"]["all"]
        >= 93.5
    )

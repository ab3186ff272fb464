import pickle

import pytest
from support import DATA, output

import kotowari
from kotowari._store.model_file import write_model
from kotowari._store.strings import pack_strings


@pytest.fixture(scope="module")
def en():
    return kotowari.load("en")


def test_context_decides(en):
    assert [en.parse(text)[1].morph["Person"] for text in ("I left.", "They left.")] == ["1", "3"]
    assert [t.morph["Case"] for t in en.parse("It hit it.") if t.pos == "PRON"] == ["Nom", "Acc"]
    assert en("We left. Close the door.")[3].morph == {"Mood": "Imp", "VerbForm": "Fin"}
    assert [token.morph for token in en("The zorblats.")[1:]] == [{"Number": "Plur"}, {}]


def test_japanese_has_its_inflection(ja):
    assert [token.morph for token in ja("本を読んだ")] == [
        {},
        {},
        {"Inflection": "子音動詞マ行;タ形"},
    ]
    old = pickle.loads((DATA / "pickles-0.1" / "doc.pickle").read_bytes())
    assert old[4].morph == {"Inflection": "母音動詞;タ形"}


def test_copies_keep_it(en):
    text = "The zorblats were\nsleeping when I left."
    expected = [token.morph for token in en.parse(text.replace("\n", " "))]
    assert expected[2]["Number"] == "Plur"
    for doc in (en.parse(text, unwrap=True), en.with_words(["quux"]).parse(text, unwrap=True)):
        assert [token.morph for token in doc] == expected
        assert [token.morph for token in pickle.loads(pickle.dumps(doc))] == expected


def sentence(subject, number, trees):
    rows = [
        (subject, "N", f"Number={number}", 3, "subj"),
        ("ka", "A", "_", 3, "adv"),
        ("mo", "V", f"Mood=Ind|Number={number}", 0, "root"),
    ]
    lines = (
        f"{at}\t{word}\t{word}\t{tag}\t_\t{feats}\t"
        + (f"{head}\t{relation}" if trees else "_\t_")
        + "\t_\t_\n"
        for at, (word, tag, feats, head, relation) in enumerate(rows, 1)
    )
    return "".join(lines) + "\n"


@pytest.mark.parametrize(("method", "trees"), [("linear", True), ("markov", False)])
def test_any_corpus_with_feats_teaches_them(tmp_path, method, trees):
    text = (sentence("tal", "Sing", trees) + sentence("talim", "Dual", trees)) * 15
    (tmp_path / "corpus").write_text(text, encoding="utf-8")
    model = kotowari.train(tmp_path / "corpus", tmp_path / "model", method=method)
    analyse = model.parse if trees else model
    assert analyse("talim ka mo")[2].morph == {"Mood": "Ind", "Number": "Dual"}
    assert [token.morph.get("Number") for token in analyse("tal ka mo")] == ["Sing", None, "Sing"]


def test_multiword_tokens_are_learned(tmp_path):
    kotowari.train([DATA / "tiny.conllu"] * 20, tmp_path / "model")
    text = output("analyze", "-m", tmp_path / "model", "-f", "conllu", input="We don't see birds.")
    assert [line.split("\t")[0] for line in text.splitlines()[2:-1]] == [
        "1",
        "2-3",
        "2",
        "3",
        "4",
        "5",
        "6",
    ]


def test_a_model_without_the_component_has_none():
    doc = kotowari.load(DATA / "format-1" / "transition.kotowari").parse(["We", "see"])
    assert [token.morph for token in doc] == [{}, {}]


def test_damage_is_refused_on_first_use(tmp_path):
    file = kotowari.train(DATA / "tiny.conllu", tmp_path / "model")._file
    broken = {f"morphology.candidates.{name}": a for name, a in pack_strings(["t X X"]).items()}
    write_model(tmp_path / "broken", file.description, {**file.arrays.verified(), **broken})
    token = kotowari.load(tmp_path / "broken")("We see")[0]
    with pytest.raises(kotowari.KotowariError, match="damaged"):
        _ = token.morph

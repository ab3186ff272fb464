import json
import pickle
from functools import cache
from random import Random
from xml.etree import ElementTree

import conllu
import pytest
import rhoknp
from hypothesis import given
from hypothesis import strategies as st
from support import (
    DATA,
    assert_covers,
    assert_trees,
    missed,
    output,
    refusal,
    scorer,
    shared,
    surfaces,
)

import kotowari
from kotowari._parsers.bunsetsu import training
from kotowari._text.display import cell_width

SVG_TEXT = "{http://www.w3.org/2000/svg}text"


def test_bunsetsu_heads_and_relations(ja):
    doc = ja.parse("太郎は赤い本と青いペンを買った。雨だ。")
    assert [(b.text, b.head and b.head.text, b.relation) for b in doc.bunsetsu] == [
        ("太郎は", "買った。", "D"),
        ("赤い", "本と", "D"),
        ("本と", "ペンを", "P"),
        ("青い", "ペンを", "D"),
        ("ペンを", "買った。", "D"),
        ("買った。", None, "root"),
        ("雨だ。", None, "root"),
    ]
    assert [(t.head.surface, t.relation) for t in doc[:2]] == [("買った", "D"), ("太郎", "dep")]
    assert [len(sentence.bunsetsu) for sentence in doc.sentences] == [6, 1]
    assert pickle.loads(pickle.dumps(doc)) == doc != ja(doc.text)


def test_a_place_before_a_number(ja):
    assert ja.parse("東京で3匹の猫に会った。").bunsetsu[0].head.text == "会った。"


def test_english():
    doc = kotowari.load("en").parse("The cat sat on the mat. It slept.")
    assert [(t.head and t.head.surface, t.relation) for t in doc[:6]] == [
        ("cat", "det"),
        ("sat", "nsubj"),
        (None, "root"),
        ("mat", "case"),
        ("mat", "det"),
        ("sat", "obl"),
    ]
    assert (len(doc.sentences), doc.bunsetsu) == (2, [])


def test_a_quotation_is_part_of_its_sentence(ja):
    doc = ja.parse("彼は「行く。すぐ戻る。」と言った。")
    assert [token.surface for token in doc if token.head is None] == ["言った"]


def test_a_doc_that_is_not_parsed_has_no_tree(ja):
    doc = ja("猫が鳴く。")
    assert (doc[0].head, doc[0].relation, doc.bunsetsu, doc._repr_svg_()) == (None, None, [], None)
    assert ja.parse(doc) == ja.parse(doc.text)


@pytest.mark.parametrize("name", ["ja", "ja-fast", "ja-ud", "en"])
@given(st.text() | st.text("猫がのを、。「」a. \n"))
def test_every_sentence_is_one_tree(name, text):
    analyzer = kotowari.load(name)
    doc = analyzer.parse(text)
    assert surfaces(doc) == analyzer.split(text)
    assert_covers(doc)
    assert_trees(doc)
    ElementTree.fromstring(doc._repr_svg_())


@pytest.mark.parametrize(
    ("name", "words"), [("ja", "猫 の 犬 が 走り 、"), ("en", "the cat of dogs and")]
)
def test_a_very_long_sentence(name, words):
    doc = kotowari.load(name).parse(words.split() * 2000)
    assert len(doc.sentences) == 1
    assert_trees(doc)


@pytest.mark.parametrize("name", ["ja", "ja-ud", "en"])
def test_a_result_depends_neither_on_its_batch_nor_on_threads(name):
    analyzer, random = kotowari.load(name), Random(0)
    words = analyzer.split("猫が東京で赤い魚を食べ、Mary saw the dog in Paris and")
    texts = [" ".join(random.choices(words, k=random.randrange(60))) for _ in range(150)]
    alone = [*map(analyzer.parse, texts)]
    assert [*analyzer.pipe(texts, parse=True)] == alone
    assert [*analyzer.pipe(texts[::-1], threads=3, parse=True)] == alone[::-1]


def test_rhoknp_reads_the_knp(ja):
    lines = ["猫が魚を食べた。", "# 見出し", "* 1D", "+ 項目", "@名前", "EOS", "a b"]
    text = output("parse", "--lines", input="\n".join(lines))
    sentences = [rhoknp.Sentence.from_knp(f"# S-ID{s}") for s in text.split("# S-ID")[1:]]
    assert [[m.text for m in s.morphemes] for s in sentences] == [*map(ja.split, lines)]
    assert [p.parent_index for p in sentences[0].phrases] == [2, 2, -1]


@pytest.mark.parametrize(
    ("name", "text"), [("ja", "猫が鳴く。犬も鳴く。"), ("en", "I ran. We sat.")]
)
def test_conllu_reads_the_conllu(name, text):
    sentences = conllu.parse(output("parse", "-m", name, "-f", "conllu", input=text))
    roots = [token.surface for token in kotowari.load(name).parse(text) if token.head is None]
    assert [sentence.to_tree().token["form"] for sentence in sentences] == roots
    assert len(roots) == 2


def test_json():
    record = json.loads(output("parse", "-f", "json", "--words", input="猫 が 鳴く\n"))
    assert [token["head"] for token in record["tokens"]] == [2, 0, None]
    assert record["bunsetsu"][0] == {
        "text": "猫 が",
        "start": 0,
        "end": 3,
        "head": 1,
        "relation": "D",
    }


def test_the_tree_is_aligned_for_wide_characters():
    lines = output("parse", "-f", "tree", input="PCで赤い魚を買った。").splitlines()[:-1]
    assert [line.split()[-1] for line in lines] == ["───┐", "│", "─┴─┤", "───┴──"]
    assert {cell_width(line.partition("─")[0]) for line in lines} == {15}


def test_the_picture_is_one_document_that_keeps_text_as_text():
    picture = output("parse", "-m", "en", "-f", "svg", "--words", input="<b> & \x01\nIt ran\n")
    texts = {element.text for element in ElementTree.fromstring(picture).iter(SVG_TEXT)}
    assert {"<b>", "&", "\\x01", "ran", "nsubj"} <= texts


def test_a_model_without_a_parser_says_how_to_get_one(tmp_path):
    output("train", DATA / "tiny.knp", "--no-parser", "-o", tmp_path / "m")
    assert "has no parser; use the bundled" in refusal("parse", "-m", tmp_path / "m")


@cache
def independently_scored(name, corpus):
    gold = shared(f"corpora/{corpus}")
    parsed = output("parse", "-m", name, "--lines", input=scorer("text", gold))
    return json.loads(scorer("analyze", gold, "-", input=parsed))


KWDLC, WAC, EWT = "ja-kwdlc/test.knp.gz", "ja-wac/test.knp.gz", "en-ewt/test.conllu.gz"
GSD_NAMES, EWT_NAMES = "ja-gsd-entities/test.conllu.gz", "en-ewt-entities/test.iob2.gz"


# A missed target follows what is reached, less room for the noise of training again.
@pytest.mark.parametrize(
    ("name", "corpus", "measure", "floor"),
    [
        ("ja", KWDLC, "bunsetsu", 96.0),
        ("ja", KWDLC, "bunsetsu_heads", 89.0),
        missed("ja", KWDLC, "bunsetsu_heads", 89.5),
        ("ja", WAC, "bunsetsu", 98.0),
        ("ja", WAC, "bunsetsu_heads", 90.1),
        missed("ja", WAC, "bunsetsu_heads", 91.2),
        ("ja-fast", KWDLC, "bunsetsu_heads", 87.6),
        missed("ja-fast", KWDLC, "bunsetsu_heads", 88.08),
        ("ja-fast", WAC, "bunsetsu_heads", 89.44),
        ("en", EWT, "xpos", 95.5),
        ("en", EWT, "las", 87.2),
        missed("en", EWT, "las", 88.3),
        ("ja", KWDLC, "entities", 77),
        ("ja", WAC, "entities", 81),
        ("ja-ud", GSD_NAMES, "entities", 77),
        missed("ja-ud", GSD_NAMES, "entities", 80),
        ("en", EWT_NAMES, "entities", 76),
    ],
)
def test_accuracy(name, corpus, measure, floor):
    assert independently_scored(name, corpus)[measure] >= floor


@pytest.mark.parametrize(
    ("name", "corpus", "measures"),
    [("ja", WAC, "bunsetsu bunsetsu_heads"), ("en", EWT, "uas las"), ("ja-ud", GSD_NAMES, "las")],
)
def test_evaluate_agrees_with_the_independent_scorer(name, corpus, measures):
    ours = json.loads(output("evaluate", shared(f"corpora/{corpus}"), "-m", name, "--json"))
    theirs = independently_scored(name, corpus)
    assert all(ours[measure] == theirs[measure] for measure in measures.split())
    # That one does not ask where in its sentence an entity stands.
    assert ours.get("entities", 0) == pytest.approx(theirs.get("entities", 0), abs=0.5)


def test_networks_alone_learn_the_trees_of_a_corpus(tmp_path, monkeypatch):
    for name, value in {"MIN_EXAMPLES": 0, "EPOCHS": 300, "MIN_COUNT": 1}.items():
        monkeypatch.setattr(training, f"_NETWORK_{name}", value)
    monkeypatch.setattr(training, "_CHUNK_MARGIN", 0)
    monkeypatch.setattr(training, "_ARC_MARGIN", 0)
    model = kotowari.train(DATA / "tiny.knp", output=tmp_path / "m")
    assert {"edge_network", "link_network"} <= set(model._file.description["settings"]["parser"])
    scores = json.loads(output("evaluate", DATA / "tiny.knp", "-m", tmp_path / "m", "--json"))
    assert scores["bunsetsu_heads"] >= 90

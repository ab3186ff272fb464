"""Hard-wrapped text, in Python and on the command line."""

import json
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import assert_covers, assert_trees, output, refusal, surfaces

import kotowari
from kotowari._formats.output import PICTURE, WRITERS
from kotowari._text import unwrapping
from kotowari._text.unwrapping import Unwrapped, paragraphs

WRAPPED = "来週の会\n議は中止で\nす。子ど\nもは東京へ\n行った。"
JOINED = WRAPPED.replace("\n", "")


def strings(doc):
    names = "tag lemma normalized reading furigana pronunciation romaji features relation"
    return [[getattr(token, name) for name in names.split()] for token in doc]


@pytest.mark.parametrize(
    ("text", "joined"),
    [
        ("会 \r\n  議", "会議"),
        ("新しい\nPC\nです", "新しいPCです"),
        ("agreed to  \n  postpone", "agreed to postpone"),
        ("well-\nknown -\nor not", "well-known - or not"),
        ("円周率は\n3.14だ", "円周率は3.14だ"),
        ("in\n2020. Then", "in 2020. Then"),
        ("・長い項\n目\n・次", "・長い項目\n・次"),
        *[
            (text, text)
            for text in ("雨\n\n風", "雨\n \n風\n", "雨\n　風", "a\n- b\n2. c\n(3) d", "# 題\n本文")
        ],
    ],
)
def test_joining(text, joined):
    assert Unwrapped(text).joined == joined


@given(text=st.text("会議がa-1.。・ 　\t\n\n\r\u2028\u3099", max_size=30))
def test_offsets_are_into_the_original(ja, text):
    doc = ja(text, unwrap=True)
    assert doc.text == text
    assert_covers(doc)
    words = ja.split(text, unwrap=True)
    assert ["".join(t.surface.split()) for t in doc] == ["".join(w.split()) for w in words]


@given(lines=st.lists(st.text("会a・ 　", max_size=3), min_size=1), cut=st.integers(0, 5))
def test_batches_do_not_change_paragraphs(lines, cut):
    found = [each for batch in paragraphs([lines[:cut], lines[cut:]]) for each in batch]
    assert [Unwrapped(each).joined for each in found] == (
        Unwrapped("\n".join(lines)).joined.split("\n")
    )


def test_a_blank_line_does_not_wait_and_a_paragraph_has_a_limit(monkeypatch):
    batches = iter([["雨", ""], ["風"]])
    assert (next(paragraphs(batches)), next(batches)) == (["雨", ""], ["風"])
    monkeypatch.setattr(unwrapping, "MAX_CHARS", 10)
    with pytest.raises(kotowari.KotowariError, match="up to 10 characters"):
        next(paragraphs(iter(lambda: ["雨"], None)))


def test_a_doc_is_that_of_the_joined_text(ja):
    doc = ja(WRAPPED, unwrap=True)
    assert (doc[2].surface, doc[2].start, doc[2].end, doc[2].lemma) == ("会\n議", 3, 6, "会議")
    assert [s.text for s in doc.sentences] == [
        "来週の会\n議は中止で\nす。",
        "子ど\nもは東京へ\n行った。",
    ]
    for each in (doc, pickle.loads(pickle.dumps(doc)), ja.retag([doc])[0]):
        assert (each, strings(each)) == (doc, strings(ja(JOINED)))
    for threads in (1, 2):
        assert list(ja.pipe([WRAPPED, "雨"], threads, unwrap=True)) == [doc, ja("雨")]
    assert len(ja(WRAPPED).sentences) == 6


def test_trees(ja):
    for doc in (ja.parse(WRAPPED, unwrap=True), ja.parse(ja(WRAPPED, unwrap=True))):
        assert_trees(doc)
        assert (doc.text, strings(doc)) == (WRAPPED, strings(ja.parse(JOINED)))
        assert doc._repr_svg_() == ja.parse(JOINED)._repr_svg_()


def test_english():
    (sentence,) = kotowari.load("en")("They agreed to\npostpone it.", unwrap=True).sentences
    assert surfaces(sentence) == ["They", "agreed", "to", "postpone", "it", "."]


@pytest.mark.parametrize("name", sorted({*WRITERS, PICTURE} - {"json"}))
def test_formats_write_the_joined_text(name):
    unwrapped = output("analyze", "-f", name, "--unwrap", input=f"{WRAPPED}\n\n雨だ")
    assert unwrapped == output("analyze", "-f", name, input=f"{JOINED}\n\n雨だ")


@pytest.mark.parametrize("command", ["analyze", "parse", "analyze --nbest 2", "parse --global"])
def test_json_has_the_original(command):
    lines = output(*command.split(), "-f", "json", "--unwrap", input=WRAPPED).splitlines()
    first = json.loads(lines[0])
    assert (first["text"], first["romaji"][:15]) == (
        "来週の会\n議は中止で\nす。",
        "raishū no kaigi",
    )
    assert all(first["text"][t["start"] : t["end"]] == t["surface"] for t in first["tokens"])


def test_a_paragraph_spans_batches_but_not_files(tmp_path):
    (path := tmp_path / "wrapped").write_text("会\n議と" * 40_000 + "雨", "utf-8")
    written = output("analyze", "-f", "wakati", "--unwrap", "--threads", 2, path, path)
    assert written.splitlines() == ["会議 と " * 40_000 + "雨"] * 2


@pytest.mark.parametrize("flag", ["--lines", "--words"])
def test_flags_that_keep_lines(flag):
    assert "--unwrap joins lines" in refusal("analyze", "--unwrap", flag)

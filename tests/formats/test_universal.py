"""CoNLL-U output, as the tools of Universal Dependencies see it."""

import subprocess
import sys
from pathlib import Path

import conllu
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import output, shared

import kotowari
from kotowari._cli.rendering import Renderer
from kotowari._formats.corpus import read_corpus
from kotowari._formats.universal import universal_sentence
from kotowari._text.decoding import read_lines

MODELS = ["ja", "ja-fast", "en"]
ODD = [
    "ごめんなさいm(_  _)m と言った(^\u3000^)。",
    "\t猫が\t\t鳴く \u3000 よ\xa0ね\u2003。  ",
    "か\u3099っこうへ行く。Cafe\u0301's \u212b \uf900 \u1100\u1161\u11a8 \u0301 a",
    "I  don't\tknow :-) ,  can't've won’t  cannot gonna Bob 's dogs'.",
    "a\x0bb\x0cc\x1cd\x85e\u2028f\u2029g \ufffd \x01",
    "_ | # = # text = 1-2 SpaceAfter=No",
    "「」。、（！？",
    "",
    "来週の会",
    "議は、赤と青、および緑について。They agreed to",
    "postpone it. 👨‍👩‍👧",
]


def tool(name, *arguments):
    command = [Path(sys.executable).with_name(name), *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8")


def assert_valid(tmp_path, text, model, level=2):
    assert text.count("\n\n")
    (tmp_path / "out.conllu").write_text(text, encoding="utf-8", newline="\n")
    done = tool("udvalidate", "--lang", model[:2], "--level", level, tmp_path / "out.conllu")
    assert done.returncode == 0, done.stdout + done.stderr


def text_of(corpus):
    return "".join(f"{s.stated_text}\n" for s in read_corpus(shared(f"corpora/{corpus}")).sentences)


@pytest.mark.parametrize("model", MODELS)
def test_dev_text_is_valid(tmp_path, model):
    text = text_of("en-ewt/dev.conllu.gz" if model == "en" else "ja-gsd/dev.conllu.gz")
    assert_valid(tmp_path, output("parse", "-m", model, "-f", "conllu", input=text), model)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("flag", ["--threads=1", "--lines", "--words", "--unwrap", "--global"])
def test_odd_input_is_valid(tmp_path, model, flag):
    text = output("parse", "-m", model, "-f", "conllu", flag, input="\n".join(ODD))
    assert_valid(tmp_path, text, model)


@pytest.mark.parametrize("model", MODELS)
def test_nbest_is_valid(tmp_path, model):
    text = output("analyze", "-m", model, "-f", "conllu", "--nbest", 3, input="\n".join(ODD))
    assert_valid(tmp_path, text, model, level=1)  # level 2 wants trees
    records = Renderer(kotowari.load(model), "conllu", True, False, False, False, nbest=3)(ODD)
    text = "".join(f"# sent_id = {at}\n{body.decode()}" for at, (*_, body) in enumerate(records))
    assert_valid(tmp_path, text, model)


def test_white_space_is_kept_in_misc():
    (sentence,) = conllu.parse(output("parse", "-m", "en", "--lines", input="We \tdon't\xa0go."))
    assert sentence.metadata["text"] == "We don't go."
    assert [(token["id"], token["form"], token["misc"]) for token in sentence[:4]] == [
        (1, "We", {"SpacesAfter": "\\s\\t"}),
        ((2, "-", 3), "don't", {"SpacesAfter": "\\u00A0"}),
        (2, "do", None),
        (3, "n't", None),
    ]


def test_english_features_and_multiword_tokens(tmp_path):
    corpus = "en-ewt/test.conllu.gz"
    gold = "".join(f"{line}\n" for line in read_lines(shared(f"corpora/{corpus}")))
    (tmp_path / "gold").write_text(gold, encoding="utf-8")
    output("parse", "-m", "en", "--lines", "-o", tmp_path / "ours", input=text_of(corpus))
    table = tool("udeval", "-v", tmp_path / "gold", tmp_path / "ours").stdout.splitlines()[2:]
    f1 = {row.split()[0]: float(row.split("|")[3]) for row in table}
    assert f1["UFeats"] >= 95
    assert f1["Tokens"] >= 99.3


@pytest.mark.parametrize(
    ("text", "arcs"),
    [
        ("猫が魚を食べた。", "猫-nsubj-食べた が-case-猫 魚-obj-食べた 。-punct-食べた"),
        ("象は鼻が長い。", "象-nsubj:outer-長い 鼻-nsubj-長い"),
        ("私の書いた本です。", "私-nsubj-書いた 書いた-acl-本 です-cop-本"),
        ("駅の東口で勉強する。", "駅-nmod-東口 東口-obl-勉強 する-aux-勉強"),
        ("犬と猫を見た。", "犬-obj-見た 猫-conj-犬 と-cc-猫 を-case-犬"),
        ("雨が降れば、すぐ帰ります。", "降れば-advcl-帰り すぐ-advmod-帰り ます-aux-帰り"),
        ("「雨だ」と言った？", "雨-ccomp-言った と-mark-雨 「-punct-雨 ？-punct-言った"),
        ("経済政策について話す。", "経済-compound-政策 政策-obl-話す ついて-fixed-に"),
        ("この3冊を読むのが好きだ。", "この-det-冊 3-nummod-冊 読む-csubj-好きだ の-mark-読む"),
    ],
)
def test_japanese_relations(ja, text, arcs):
    words = universal_sentence(ja.parse(text), "juman").words
    assert {f"{w.surface}-{w.relation}-{words[w.head].surface}" for w in words} >= set(arcs.split())


def test_knp_kinds_are_in_misc_and_in_python(ja):
    (sentence,) = conllu.parse(output("parse", "-f", "conllu", input="犬と猫を見た"))
    assert [token["misc"].get("KNP") for token in sentence] == ["P", None, "D", None, None]
    assert "".join(token["misc"]["BunsetuBILabel"] for token in sentence) == "BIBIB"
    assert [token.relation for token in ja.parse("犬と猫を見た")] == [
        "P",
        "dep",
        "D",
        "dep",
        "root",
    ]


PIECES = (
    "猫 犬 東京 と や 及び 、 の が は を に ついて いう して 走る 赤い だ 「 」 （ ） 3 さ ・ 。"
)


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES.split()), min_size=1, max_size=25))
def test_any_bunsetsu_make_one_tree(ja, pieces):
    for sentence in ja.parse("".join(pieces)).sentences:
        words = universal_sentence(sentence, "juman").words
        assert [word.head for word in words if word.relation == "root"] == [-1]
        for at in range(len(words)):
            for _ in words:
                at = at if at < 0 else words[at].head
            assert at == -1
